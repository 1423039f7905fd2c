import pytest

from support.property_records import COVERAGES, G1, G2, SC, set_indices
from support.records import sample


@pytest.fixture(scope="session")
def level_state(tmp_path_factory):
    """The sample's rating tables, in a state where nothing grows or has ever changed."""
    review = sample("commercial_property", tmp_path_factory.mktemp("level"), 10)
    set_indices(review, 1)
    review.drop("selections", name="frequency_trend")
    review.set("written_changes", "change", 0)
    for table in ("limit_factors", "level_history", "hurricanes"):
        review.file(table).unlink()
    review.write("deductible_factors", f"segment,deductible,factor\n{G1},1000,1.1\n")
    rows = [f"{segment},{name},1\n" for segment in (G1, G2, SC) for name in COVERAGES]
    review.write("coverage_losses", "segment,coverage,losses\n" + "".join(rows))
    review.setting("records.maximum_rejected_share", 1)
    return review


@pytest.fixture
def state(level_state, tmp_path):
    return level_state.copied(tmp_path)
