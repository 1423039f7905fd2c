"""Sums of records come in any order, from threads as from files, and no exhibit may show it."""

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from support.records import sample


@pytest.mark.parametrize("line", ["homeowners", "personal_auto", "commercial_property"])
def test_shuffled_records_give_the_same_exhibits_to_the_bit(line, tmp_path):
    folder = sample(line, tmp_path, 60_000)
    before = folder.open().tables()
    files = [*folder.path.glob("policies/*.parquet"), *folder.path.glob("claims/*.parquet")]
    assert files
    for file in files:
        pl.read_parquet(file).sample(fraction=1, shuffle=True, seed=1).write_parquet(file)
    after = folder.open().tables()
    # It names rows by their place in the files.
    del after["rejected_records"]
    for name, frame in after.items():
        assert_frame_equal(frame, before[name], check_exact=True)
