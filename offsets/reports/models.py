from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from offsets.evidence.models import File
from offsets.models import Inventory


class Version(models.Model):
    """An inventory as it was finalised, already worked out and put into words in both languages."""

    inventory = models.ForeignKey(Inventory, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    # By language: what `describing.describe_inventory` gave.
    head = models.JSONField()
    files = models.ManyToManyField(File, related_name="versions")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["inventory", "number"], name="one_version_per_number")]

    def __str__(self) -> str:
        return gettext("Version %(number)d") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("version", args=[self.inventory_id, self.number])


class FrozenEntry(models.Model):
    version = models.ForeignKey(Version, models.CASCADE, related_name="entries")
    number = models.PositiveIntegerField()
    # JSON, deflated to a third of its size. By language: what `describing.describe_entry` gave.
    described = models.BinaryField()

    class Meta:
        verbose_name_plural = "frozen entries"
        default_permissions = ()
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["version", "number"], name="one_entry_per_number")]

    def __str__(self) -> str:
        return f"{self.version}, {self.number}"


class Comment(models.Model):
    """A reviewer's, on one entry of one version."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="comments")
    entry_number = models.PositiveIntegerField()
    text = models.TextField(_("Comment"), max_length=2000)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Verdict(models.Model):
    """A later one does not erase an earlier one."""

    class Outcome(models.TextChoices):
        CONFIRMED = "confirmed", _("The calculation is sound")
        RESERVED = "reserved", _("Sound, with reservations")
        REJECTED = "rejected", _("It needs correcting")

    version = models.ForeignKey(Version, models.CASCADE, related_name="verdicts")
    name = models.CharField(_("Reviewer’s name"), max_length=100)
    organisation = models.CharField(_("Reviewer’s organisation"), max_length=200, blank=True)
    date = models.DateField(_("Date"))
    outcome = models.CharField(_("Verdict"), max_length=10, choices=Outcome)
    remarks = models.TextField(_("Remarks"), max_length=2000, blank=True)

    class Meta:
        default_permissions = ()
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.get_outcome_display()
