import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV = "text/csv; charset=utf-8"

_NOT_IN_A_FILE_NAME = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069]+')


def download(content: bytes, name: str, content_type: str) -> HttpResponse:
    """A file to save, never to show. Its name may be a user's text."""
    disposition = content_disposition_header(True, _NOT_IN_A_FILE_NAME.sub("_", name)) or "attachment"
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})
