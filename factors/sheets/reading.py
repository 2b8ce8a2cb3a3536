"""The one way in: a file's bytes to its sheets."""

from . import refusals
from .csv_reader import read_csv
from .decoding import decode
from .limits import check_size
from .table import Sheet, SheetError
from .xlsx_reader import read_xlsx

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")


def read_sheets(data: bytes) -> list[Sheet]:
    """Read a CSV or XLSX file, told apart by content. At least one of the sheets has a row.

    Raises SheetError, and nothing else, for a file that cannot be read.
    """
    check_size(data)
    refusals.refuse_other_formats(data)
    if data.startswith(ZIP_SIGNATURES):
        sheets = read_xlsx(data)
    else:
        text = decode(data)
        refusals.refuse_markup(text)
        sheets = [read_csv(text)]
    if not any(sheet.rows for sheet in sheets):
        raise SheetError(str(refusals.EMPTY))
    return sheets
