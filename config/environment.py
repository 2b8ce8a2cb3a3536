"""What the settings read from the machine: variables, folders and the secret key."""

import os
import secrets
import tempfile
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates, static files and fixtures inside this package; a checkout, beside it.
INSTALLED = (PACKAGE_DIR / "templates").is_dir()
ASSET_DIR = PACKAGE_DIR if INSTALLED else PACKAGE_DIR.parent


def variable(name: str, default: str = "") -> str:
    return os.environ.get(f"UMEAWASE_{name}", "").strip() or default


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
