import polars as pl
import pytest

from ratemaking_assets.rating.levels import matched, normalized, overlapping


def levels_of(values, levels, interpolated=False):
    return matched(normalized(pl.Series(values)), levels, interpolated=interpolated).to_list()


def test_a_code_ignores_case_spacing_and_leading_zeros():
    levels = ["04", "Masonry Veneer", "Y", "A-", "A", "2%", "1000"]
    values = ["4", "4.0", "masonry_veneer", "yes", "a-", "a", "0.02", "$1,000", "5", None]
    found = ["04", "04", "Masonry Veneer", "Y", "A-", "A", "2%", "1000", None, None]
    assert levels_of(values, levels) == found
    assert levels_of([4, 1000, 7], levels) == ["04", "1000", None]
    assert levels_of([True], levels) == ["Y"]


def test_a_band_includes_both_ends_and_nothing_between_two_bands():
    levels = ["<0", "0-9", "10 to 19", "20-<30", "30+"]
    values = [-0.5, 0, 9, 9.5, 10, 19, 29.99, 30, 1e9, float("nan")]
    found = ["<0", "0-9", "0-9", None, "10 to 19", "10 to 19", "20-<30", "30+", "30+", None]
    assert levels_of([float(value) for value in values], levels) == found


def test_a_policy_may_hold_the_band_itself():
    assert levels_of(["1-4", "3", "8B", "14"], ["1-4", "8b"]) == ["1-4", "1-4", "8b", None]


def test_all_other_does_not_take_a_blank():
    assert levels_of(["a", "z", None], ["a", "All other"]) == ["a", "All other", None]
    assert levels_of([None, "a"], ["a", "blank"]) == ["blank", "a"]


def test_long_codes_are_compared_in_full():
    assert levels_of(["12345678901234567"], ["12345678901234568"]) == [None]


def test_an_interpolated_table_covers_only_its_range():
    values = [99.0, 100.0, 150.0, 200.0, 201.0]
    assert levels_of(values, ["100", "200"], True) == [None, "100", "100", "200", None]
    assert levels_of(values, ["100", "200", "each additional 10"], True)[-1] == "each additional 10"


@pytest.mark.parametrize(
    "levels", [["0-10", "10-20"], ["5", "1-9"], ["01", "1"], ["0-100", "7-8"], ["20+", ">50"]]
)
def test_overlaps_are_found(levels):
    assert [set(pair) for pair in overlapping(levels)] == [set(levels)]


def test_neighbors_do_not_overlap():
    assert list(overlapping(["<5", "5", "6-<10", "10-20", ">20", "x"])) == []
