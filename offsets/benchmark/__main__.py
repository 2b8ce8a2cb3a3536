import sys

import django

django.setup()

from offsets.benchmark.report import report  # noqa: E402

report(rounds=int(sys.argv[1]))
