import os
import tempfile
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection

from config.backup import require_installation, write_backup


class Command(BaseCommand):
    help = "Write everything in the database, evidence included, to one file. The server may keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help="such as umeawase.zip; it must not exist yet")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if file.exists():
            raise CommandError(f"{file} exists already.")
        if not file.parent.is_dir():
            raise CommandError(f"There is no folder {file.parent}.")
        require_installation()
        # Readable by its owner alone, and under its name only once it is whole.
        with tempfile.TemporaryDirectory(dir=file.parent) as folder:
            unfinished = Path(folder, file.name)
            unfinished.touch(mode=0o600)
            with unfinished.open("wb") as opened:
                rows = write_backup(opened)
                opened.flush()
                os.fsync(opened.fileno())
            unfinished.rename(file)
        source = connection.settings_dict["NAME"]
        self.stdout.write(f"Wrote {file}: {rows['offsets_inventory']:,} inventories from {source}")
