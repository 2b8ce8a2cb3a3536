import logging
import re

_SECRET_LINK = re.compile(r"/s/([a-z-]+)/[^\s'\"]+")


class SecretFreeFormatter(logging.Formatter):
    """Cuts the secret out of any link, in the message and the traceback alike."""

    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return _SECRET_LINK.sub(r"/s/\1/[secret]", super().format(record))
