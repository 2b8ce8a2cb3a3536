"""The real command, on a data folder of its own."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, str(ROOT / "manage.py")]


def environment(data_dir, **variables):
    """SQLite in the data folder, unless DATABASE_URL is among the variables."""
    inherited = {k: v for k, v in os.environ.items() if k not in ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")}
    return {**inherited, "LANGUAGE": "en", "UMEAWASE_DATA_DIR": str(data_dir), **variables}


def run(data_dir, *arguments, stdin=None, **variables):
    env = environment(data_dir, **variables)
    return subprocess.run([*COMMAND, *arguments], env=env, input=stdin, capture_output=True, text=True)


@contextmanager
def serving(data_dir, workers=2, **variables):
    """Yields the process, which has the server's address as `url`."""
    arguments = [*COMMAND, "serve", "--port=0", f"--workers={workers}"]
    env = environment(data_dir, **variables)
    with subprocess.Popen(
        arguments, env=env, stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        try:
            process.url = process.stdout.readline().split()[-1].rstrip("/")
            yield process
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
