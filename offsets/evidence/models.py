from django.db import models
from django.http import HttpResponse

from factors.downloads import download
from offsets.models import Entry, Inventory


class Note(models.Model):
    """Where an entry's own data comes from."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="note")
    text = models.TextField(max_length=2000)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.text


class FileManager(models.Manager["File"]):
    def get_queryset(self) -> models.QuerySet["File"]:
        return super().get_queryset().defer("content")

    def delete_unused(self, inventory: Inventory) -> None:
        """A file stays for as long as an entry, a credit or a finalised version refers to it."""
        users = [relation.name for relation in self.model._meta.related_objects]
        self.filter(inventory=inventory, entry=None, **dict.fromkeys(users)).delete()


class File(models.Model):
    """In the database, so that it is shared between servers, backed up and deleted with the rest."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="files")
    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="files")
    name = models.CharField(max_length=120)
    content_type = models.CharField(max_length=30)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    content = models.BinaryField()

    objects = FileManager()

    class Meta:
        base_manager_name = "objects"
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def as_download(self) -> HttpResponse:
        return download(bytes(self.content), self.name, self.content_type)


def note_on(entry: Entry) -> str:
    return entry.note.text if hasattr(entry, "note") else ""
