import pytest

from tests.admin.support import Staff, make_draft


@pytest.fixture
def editor(db):
    return Staff("editor")


@pytest.fixture
def publisher(db):
    return Staff("publisher")


@pytest.fixture
def draft(db):
    return make_draft()
