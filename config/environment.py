"""What the settings read from the machine: variables, folders and the secret key."""

import os
import re
import secrets
import sys
import tempfile
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates, static files and fixtures inside this package; a checkout, beside it.
INSTALLED = (PACKAGE_DIR / "templates").is_dir()
ASSET_DIR = PACKAGE_DIR if INSTALLED else PACKAGE_DIR.parent


def variable(name: str, default: str = "") -> str:
    return os.environ.get(f"UMEAWASE_{name}", "").strip() or default


def whole_number(name: str, default: int) -> int:
    text = variable(name, str(default))
    if not (text.isascii() and text.isdigit()):
        sys.exit(f"UMEAWASE_{name} must be a whole number, not {text!r}.")
    return int(text)


def public_url() -> str:
    url = variable("PUBLIC_URL").rstrip("/")
    if url and not re.fullmatch(r"https?://[^/?#@\s]+", url):
        sys.exit(f"UMEAWASE_PUBLIC_URL must be like https://offset.example.jp, with no path, not {url!r}.")
    return url


def data_dir() -> Path:
    default = Path.home() / ".local/share/umeawase" if INSTALLED else ASSET_DIR / ".data"
    folder = Path(variable("DATA_DIR", str(default))).expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def generated_secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as file:
            file.write(secrets.token_urlsafe(50))
            file.flush()
            # A link appears whole or not at all, so processes that start together agree on one key.
            try:
                os.link(file.name, path)
            except FileExistsError:
                return path.read_text()
    return path.read_text()
