from django.apps import AppConfig


class OutingsConfig(AppConfig):
    name = "offsets.outings"

    def ready(self) -> None:
        from offsets.ledger import settling
        from offsets.outings import estimate

        settling.connect(estimate.follow)
