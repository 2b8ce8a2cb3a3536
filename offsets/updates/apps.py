from django.apps import AppConfig


class UpdatesConfig(AppConfig):
    name = "offsets.updates"

    def ready(self) -> None:
        from factors import extensions
        from offsets.updates import guides, impact, needs

        extensions.checks.append(needs.faults)
        extensions.previews.append(impact.preview)
        extensions.guides.update(guides.GUIDES)
