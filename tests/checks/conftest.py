import pytest

from support.warnings import texas_copy


@pytest.fixture
def texas(tmp_path):
    return texas_copy(tmp_path / "reviews")
