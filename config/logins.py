from axes.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class LoginsConfig(AppConfig):
    """django-axes, under a name that a clerk understands."""

    verbose_name = _("Logins")
