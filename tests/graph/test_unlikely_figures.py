"""A figure in another unit is in range, so its effect is what is pointed out."""

import pytest

from ratemaking_assets.lines import line_names
from ratemaking_assets.lines.common.exhibits.changes import large_statewide_change
from support.reviews import ReviewCopy, example


@pytest.mark.parametrize("line", line_names())
def test_every_line_watches_its_changes_and_the_examples_have_no_large_one(line):
    assert large_statewide_change in example(line).line.warnings
    assert example(line).flagged(large_statewide_change).is_empty()


@pytest.mark.parametrize("factor", [0.1, 10])
def test_a_large_change_is_named_though_a_small_one_is_filed(factor, tmp_path):
    review = ReviewCopy.of("personal_auto", tmp_path)
    review.scale("present_level", "provision", factor, segment="bodily_injury")
    review.select("filed_change", "bodily_injury", None, 0.05)
    assert review.open().flagged(large_statewide_change)["segment"].to_list() == [
        "single_limit",
        "bodily_injury",
    ]
