import pytest

from support.rate_reviews import level_review


@pytest.fixture
def review(tmp_path):
    return level_review(tmp_path / "reviews")
