"""The `umeawase` command, which is also what `./run` and `manage.py` call."""

import os
import sys

import django
from django.core.management import call_command, execute_from_command_line
from django.db import OperationalError

# These work on an installation as it stands, or need none.
WITHOUT_SET_UP = {
    "backup",
    "benchmark",
    "check",
    "collectstatic",
    "dbshell",
    "help",
    "makemigrations",
    "migrate",
    "prepare",
    "restore",
    "showmigrations",
    "sqlmigrate",
    "translations",
    "version",
    "--help",
    "--version",
    "-h",
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    program, *arguments = sys.argv
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in WITHOUT_SET_UP):
        arguments.insert(0, "serve")
    if arguments[0] not in WITHOUT_SET_UP and not {"-h", "--help"} & set(arguments):
        django.setup()
        try:
            call_command("prepare")
        except OperationalError as error:
            sys.exit(f"The database cannot be used: {error}")
    execute_from_command_line([program, *arguments])
