"""Every line's formulas, against the figures that Polars computed from them."""

import pytest

from ratemaking_assets.lines import line_names
from support.cells import review_disagreements
from support.reviews import example


@pytest.mark.parametrize("line", line_names())
def test_every_cell_follows_from_the_cells_that_it_reads(line):
    assert review_disagreements(example(line)) == []
