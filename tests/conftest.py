import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from ratemaking_assets.cli import GC_THRESHOLD
from support.reviews import ReviewCopy

pytest_plugins = ["support.homeowners_records"]

gc.set_threshold(GC_THRESHOLD)  # as the command does
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches a real store or sends a real alert."""
    for name in list(os.environ):
        if name.startswith(("RATEMAKING_", "DAGSTER_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("RATEMAKING_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def homeowners(tmp_path):
    return ReviewCopy.of("homeowners", tmp_path / "reviews")


@pytest.fixture
def commercial_property(tmp_path):
    return ReviewCopy.of("commercial_property", tmp_path / "reviews")


@pytest.fixture
def personal_auto(tmp_path):
    return ReviewCopy.of("personal_auto", tmp_path / "reviews")
