from datetime import timedelta
from uuid import uuid4

from django.utils import timezone
from import_export.tmp_storages import BaseStorage

from factors.models import PendingUpload

KEPT_FOR = timedelta(days=1)


class DatabaseStorage(BaseStorage):
    """Keeps an upload where every server can read it."""

    name: str

    def save(self, data: bytes) -> None:
        PendingUpload.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()
        self.name = PendingUpload.objects.create(name=uuid4().hex, data=data).name

    def read(self) -> bytes:
        return bytes(PendingUpload.objects.get(name=self.name).data)

    def remove(self) -> None:
        PendingUpload.objects.filter(name=self.name).delete()
