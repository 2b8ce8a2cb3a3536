import pytest

from offsets.outings.starting import start_outing


@pytest.fixture
def outing(owner):
    outing = start_outing(title="Autumn trip", destination="Hakone", expected=10, revision_id="fy2025/1")
    owner.open(outing.inventory)
    return outing
