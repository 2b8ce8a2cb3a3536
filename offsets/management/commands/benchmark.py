import os
import subprocess
import sys
import tempfile
from typing import Any

from django.core.management import BaseCommand, CommandParser

from config.environment import PACKAGE_DIR


class Command(BaseCommand):
    help = "Measure speed and memory on a scratch database, beside a bare Django view. It needs Linux."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--rounds", type=int, default=1500, help="requests of each sort")

    def handle(self, *args: Any, rounds: int, **options: Any) -> None:
        # In a process of its own, whose settings have never seen the real data.
        with tempfile.TemporaryDirectory() as scratch:
            environment = {
                **{k: v for k, v in os.environ.items() if not k.startswith(("UMEAWASE_", "DATABASE_URL"))},
                "UMEAWASE_DATA_DIR": scratch,
                "DJANGO_SETTINGS_MODULE": "offsets.benchmark.settings",
                "PYTHONPATH": str(PACKAGE_DIR.parent),
            }
            command = [sys.executable, "-m", "offsets.benchmark", str(max(rounds, 20))]
            sys.exit(subprocess.call(command, env=environment, cwd=scratch))
