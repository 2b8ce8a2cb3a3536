from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command

from config.backup import restore_backup


class Command(BaseCommand):
    help = "Restore a backup into an empty data folder or database, and bring it up to this release."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with file.open("rb") as opened:
            restore_backup(opened)
        call_command("prepare")
        self.stdout.write(f"Restored {file}")
