from django.db import models


class RequestCount(models.Model):
    """Requests of one sort from one address in one period. In the database, so that all servers share it."""

    # A keyed hash of the three: the address itself is not stored.
    key = models.CharField(primary_key=True, max_length=64)
    count = models.PositiveIntegerField(default=0)
    expires_at = models.DateTimeField(db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.key
