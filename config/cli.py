"""The `umeawase` command, which is also what `./run` and `manage.py` call."""

import os
import sys

import django
from django.core.management import call_command, execute_from_command_line

# These work on an installation as it stands, or need none.
WITHOUT_SET_UP = {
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
    if arguments[0] not in WITHOUT_SET_UP:
        django.setup()
        call_command("prepare")
    execute_from_command_line([program, *arguments])
