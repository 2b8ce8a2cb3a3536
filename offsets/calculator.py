"""Works out a file with the published factors, for the `calculate` command and the API."""

from django.utils.translation import gettext as _

from factors import store
from factors.models import Revision
from factors.snapshot import Snapshot
from factors.text import excerpt
from offsets.methods.document import InvalidDocument, calculate_entries, read_document, refusal
from offsets.methods.work import Result


def published_factors(name: object) -> Snapshot:
    """The named revision, or the default one for no name."""
    revisions = dict(Revision.objects.published().values_list("name", "is_default"))
    if name is None:
        name = next(name for name, is_default in revisions.items() if is_default)
    if not isinstance(name, str) or name not in revisions:
        message = _("“%(name)s” is not a published revision. Choose from: %(names)s.")
        raise InvalidDocument(
            refusal(message % {"name": excerpt(str(name)), "names": ", ".join(revisions)}, "revision")
        )
    return store.snapshot(name)


def calculate_json(data: bytes, revision: str | None = None) -> tuple[list[Result], str]:
    """The results, and the revision that gave them. Raises InvalidDocument."""
    document = read_document(data)
    factors = published_factors(revision or document.get("revision"))
    return calculate_entries(document, factors), factors.revision
