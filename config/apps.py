from django.apps import AppConfig

from config import messages

# Before any app's models load: the first translated string fixes the catalogue for the process.
messages.compile_if_stale()


class SiteConfig(AppConfig):
    name = "config"
