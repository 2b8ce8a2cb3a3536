from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class FactorsConfig(AppConfig):
    name = "factors"
    verbose_name = _("Emission factors")

    def ready(self) -> None:
        from factors.groups import create_groups

        post_migrate.connect(create_groups, sender=self)
