import pytest

from ratemaking_assets.definitions import build_definitions
from ratemaking_assets.folders.folder import find_reviews
from ratemaking_assets.orchestration import step
from ratemaking_assets.orchestration.instance import open_instance
from support import tiny_line
from support.running import Project


@pytest.fixture
def root(tmp_path, monkeypatch):
    """An empty folder of reviews, with the tiny line registered and a stand-in for its package."""
    tiny_line.register(monkeypatch)
    monkeypatch.setattr(step, "_package", lambda *_: {"tiny.pdf": b"%PDF"})
    monkeypatch.setenv("RATEMAKING_REVIEWS", str(tmp_path / "reviews"))
    return tmp_path / "reviews"


@pytest.fixture
def tiny(root):
    return tiny_line.TinyReview.write(root)


@pytest.fixture
def project(root, tiny):
    with open_instance(find_reviews(root)) as instance:
        yield Project(build_definitions(lines=["tiny"]), instance)
