from dataclasses import fields
from decimal import Decimal

from django.conf import settings
from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from factors.snapshot import Figure, Snapshot, in_language


class Edition(models.Model):
    """One year's figures. Its errata are further revisions of it."""

    slug = models.SlugField(_("short name"), max_length=30, unique=True)
    title_ja = models.CharField(_("title in Japanese"), max_length=200)
    title_en = models.CharField(_("title in English"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return in_language(self.title_ja, self.title_en)


class RevisionQuerySet(models.QuerySet["Revision"]):
    def published(self) -> "RevisionQuerySet":
        return self.filter(published_at__isnull=False)

    def default(self) -> "Revision":
        return self.get(is_default=True)


class Revision(models.Model):
    """A complete set of factors, such as `jcof/1.1`. Once published, it never changes."""

    name = models.CharField(_("name"), max_length=50, unique=True)
    edition = models.ForeignKey(Edition, models.PROTECT, related_name="revisions", verbose_name=_("edition"))
    parent = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="children", verbose_name=_("based on")
    )
    summary_ja = models.TextField(_("summary in Japanese"), blank=True)
    summary_en = models.TextField(_("summary in English"), blank=True)
    published_at = models.DateTimeField(_("published at"), null=True, blank=True)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, verbose_name=_("published by")
    )
    is_default = models.BooleanField(_("default for new inventories"), default=False)

    objects = RevisionQuerySet.as_manager()

    class Meta:
        verbose_name = _("revision")
        verbose_name_plural = _("revisions")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["is_default"], condition=models.Q(is_default=True), name="one_default_revision"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def summary(self) -> str:
        return in_language(self.summary_ja, self.summary_en)

    def read_snapshot(self) -> Snapshot:
        """Reads the factors afresh. For a published revision, `factors.store.snapshot` keeps them."""
        rows = self.factors.values_list(*(field.name for field in fields(Figure)))
        return Snapshot(self.name, (Figure(key, Decimal(value), *rest) for key, value, *rest in rows))


class Factor(models.Model):
    class State(models.TextChoices):
        CHECKED = "checked", _("Checked")
        SINGLE = "single", _("From one source")
        UNVERIFIED = "unverified", _("Unverified")

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="factors", verbose_name=_("revision"))
    key = models.CharField(
        _("key"), max_length=150, validators=[RegexValidator(r"\A[A-Za-z0-9_-]+(\.[A-Za-z0-9_-]+)+\Z")]
    )
    # Text, because a decimal column would pad or drop the zeros that give the significant figures.
    value = models.CharField(_("value"), max_length=40, validators=[RegexValidator(r"\A[0-9]+(\.[0-9]+)?\Z")])
    unit = models.CharField(_("unit"), max_length=50)
    label_ja = models.CharField(_("label in Japanese"), max_length=300)
    label_en = models.CharField(_("label in English"), max_length=300, blank=True)
    reading = models.CharField(_("reading in kana"), max_length=300, blank=True)
    source_ja = models.CharField(_("source"), max_length=300)
    source_en = models.CharField(_("source in English"), max_length=300, blank=True)
    data_year = models.PositiveSmallIntegerField(_("data year"), null=True, blank=True)
    state = models.CharField(_("how far checked"), max_length=10, choices=State, default=State.SINGLE)
    note_ja = models.TextField(_("note in Japanese"), blank=True)
    note_en = models.TextField(_("note in English"), blank=True)

    class Meta:
        verbose_name = _("factor")
        verbose_name_plural = _("factors")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["revision", "key"], name="one_factor_per_key")]

    def __str__(self) -> str:
        return in_language(self.label_ja, self.label_en)


class Erratum(models.Model):
    """One correction that a revision makes to its parent. With no keys, it changes wording only."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="errata", verbose_name=_("revision"))
    number = models.PositiveIntegerField(_("number"))
    keys = models.JSONField(_("factors changed"), default=list, blank=True)
    place_ja = models.CharField(_("place"), max_length=300)
    place_en = models.CharField(_("place in English"), max_length=300, blank=True)
    before_ja = models.TextField(_("before"), blank=True)
    before_en = models.TextField(_("before, in English"), blank=True)
    after_ja = models.TextField(_("after"), blank=True)
    after_en = models.TextField(_("after, in English"), blank=True)
    reason_ja = models.TextField(_("reason"))
    reason_en = models.TextField(_("reason in English"), blank=True)
    source = models.CharField(_("source"), max_length=300)

    class Meta:
        verbose_name = _("erratum")
        verbose_name_plural = _("errata")
        ordering = ["revision", "number"]
        constraints = [models.UniqueConstraint(fields=["revision", "number"], name="one_erratum_per_number")]

    def __str__(self) -> str:
        return f"{self.number}. {in_language(self.place_ja, self.place_en)}"
