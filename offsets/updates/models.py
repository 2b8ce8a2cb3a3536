from django.db import models
from django.urls import reverse

from factors.models import Revision
from offsets.methods.tally import Tally
from offsets.models import Entry, Inventory


class Move(models.Model):
    """An owner took an inventory to another revision. This keeps the figures that it had."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="moves")
    revision_before = models.ForeignKey(Revision, models.PROTECT, to_field="name", related_name="+")
    revision_after = models.ForeignKey(Revision, models.PROTECT, to_field="name", related_name="+")
    sums_before = models.JSONField()
    sums_after = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.revision_before_id} → {self.revision_after_id}"

    def get_absolute_url(self) -> str:
        return reverse("move", args=[self.inventory_id, self.pk])

    @property
    def before(self) -> Tally:
        return Tally(self.sums_before)

    @property
    def after(self) -> Tally:
        return Tally(self.sums_after)


class MovedEntry(models.Model):
    """An entry whose figures a move changed, as it then stood. Later edits do not reach it."""

    move = models.ForeignKey(Move, models.CASCADE, related_name="entries")
    entry = models.ForeignKey(Entry, models.SET_NULL, null=True, related_name="+")
    sector = models.CharField(max_length=30)
    answers = models.JSONField()
    sums_before = models.JSONField()
    sums_after = models.JSONField()

    class Meta:
        verbose_name_plural = "moved entries"
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.label or self.sector

    @property
    def label(self) -> str:
        """It may be a person's name, so it goes when the entry does."""
        return self.entry.label if self.entry else ""
