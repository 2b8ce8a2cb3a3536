from typing import Any

from django.core.management import BaseCommand

from factors.loading import load_shipped_revisions
from factors.models import Revision


class Command(BaseCommand):
    help = "Load the shipped revisions that the database lacks, and list the published ones."

    def handle(self, *args: Any, **options: Any) -> None:
        load_shipped_revisions()
        for revision in Revision.objects.published():
            self.stdout.write(f"{revision.name}: {revision.factors.count()} factors")
