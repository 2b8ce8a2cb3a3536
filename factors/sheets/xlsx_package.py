"""The zip of XML parts that an .xlsx file is, opened within limits."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree import ElementTree

from defusedxml import ElementTree as DefusedTree
from django.utils.translation import gettext as _

from . import refusals
from .limits import check_unpacked_size
from .table import SheetError

# Bounds the time and memory that parsing takes. It is enough for 20,000 full rows of 35 columns.
MAX_TAGS = 3_000_000


class Link(NamedTuple):
    kind: str  # such as "worksheet" or "styles"
    path: str


class Package:
    def __init__(self, data: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        parts = self.archive.infolist()
        check_unpacked_size(sum(part.file_size for part in parts))
        if any(part.flag_bits & 1 for part in parts):
            raise SheetError(str(refusals.PASSWORD))
        self.bytes_read = 0
        self.tags_read = 0

    def workbook_path(self) -> str:
        names = self.archive.namelist()
        if "_rels/.rels" in names:
            for kind, path in self.links("").values():
                if kind == "officeDocument" and path.startswith("xl/") and path.endswith(".xml"):
                    return path
        raise refusals.other_archive(names)

    def links(self, path: str) -> dict[str, Link]:
        """The parts that a part refers to, by id."""
        folder, name = posixpath.split(path)
        xml = self.read(posixpath.join(folder, "_rels", f"{name}.rels"))
        return {
            link.attrib["Id"]: Link(
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.elements(xml, "Relationship")
        }

    def read(self, path: str) -> bytes:
        part = self.archive.getinfo(path)
        # Many sheets may name one part, and only these methods stop unpacking at the declared size.
        self.bytes_read += part.file_size
        check_unpacked_size(self.bytes_read)
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise SheetError(str(refusals.DAMAGED))
        with self.archive.open(part) as stream:
            return stream.read(part.file_size)

    def elements(self, xml: bytes, *names: str) -> Iterator[ElementTree.Element]:
        """Stream the elements with these names. Each is emptied when the next is asked for."""
        self.tags_read += xml.count(b"<")
        if self.tags_read > MAX_TAGS:
            raise SheetError(
                _("The workbook has too many cells, counting blank formatted ones. Save the table as CSV.")
            )
        # Entities can only be declared before the root. Once defusedxml has got that far,
        # the standard parser is safe, and it is several times faster.
        _event, root = next(DefusedTree.iterparse(io.BytesIO(xml), ["start"], forbid_dtd=True))
        tags = {namespace(root) + name for name in names}
        for _event, element in ElementTree.iterparse(io.BytesIO(xml)):
            if element.tag in tags:
                yield element
                element.clear()


def namespace(element: ElementTree.Element) -> str:
    """The braced start of the element's tag, which differs between ordinary and "strict" workbooks."""
    return element.tag[: element.tag.find("}") + 1]
