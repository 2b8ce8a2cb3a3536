"""The two roles of factor staff."""

from typing import Any

from django.apps import AppConfig
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission


def create_groups(app_config: AppConfig, using: str, **kwargs: Any) -> None:
    # Django's own receiver, which creates the permissions, runs after this one.
    create_permissions(app_config, verbosity=0, using=using)
    everything = Permission.objects.using(using).filter(content_type__app_label=app_config.label)
    for name, permissions in (
        ("editor", everything.exclude(codename="publish_revision")),
        ("publisher", everything),
    ):
        group, created = Group.objects.using(using).get_or_create(name=name)
        if created:
            group.permissions.set(permissions)
