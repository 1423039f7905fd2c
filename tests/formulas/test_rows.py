"""Which rows a formula reads, and what it gives."""

import polars as pl
import pytest

from ratemaking_assets import formulas as f
from ratemaking_assets.formulas.actuarial import interpolated, stepped_credibility
from ratemaking_assets.methods import MethodError, credibility

YEARS = pl.DataFrame(
    {
        "segment": ["a", "a", "a", "b", "b"],
        "year": [2012, 2013, 2014, 2013, 2014],
        "losses": [10.0, None, 30.0, 5.0, 15.0],
        "exposure": [1.0, 2.0, 3.0, 4.0, 1.0],
    }
)


@pytest.fixture
def rows():
    return f.rows_of(YEARS, keys=["segment", "year"])


def values(rows, formula):
    rows.result = formula
    return rows.frame["result"].to_list()


def test_a_lookup_matches_the_shared_keys_and_is_blank_without_a_row(rows):
    factors = f.rows_of(pl.DataFrame({"segment": ["b"], "factor": [2.0]}), keys=["segment"])
    assert values(rows, rows.exposure * factors.factor) == [None, None, None, 8, 2]
    assert values(rows, factors.factor.or_else(1)) == [1, 1, 1, 2, 2]
    assert values(rows, factors.where(segment="b").factor) == [2] * 5


def test_a_lookup_of_several_rows_is_refused(rows):
    segments = f.rows_of(rows.distinct("segment"))
    with pytest.raises(LookupError, match="several rows"):
        segments.losses = rows.losses


def test_other_rows_are_read_in_the_order_of_a_key(rows):
    assert values(rows, rows.next("year").exposure) == [2, 3, None, 1, None]
    assert values(rows, rows.previous("year", 2).exposure) == [None, None, 1, None, None]
    assert values(rows, rows.at(year=rows.year - 1).exposure) == [None, 1, 2, None, 4]
    assert values(rows, rows.latest("year").exposure) == [3, 3, 3, 1, 1]
    assert values(rows, f.sum_of(rows.so_far("year").exposure)) == [1, 3, 6, 4, 5]
    assert values(rows, f.product_of(rows.onward("year").exposure)) == [6, 6, 3, 4, 1]


def test_a_column_may_be_chained_to_its_next_row(rows):
    rows.where(year=2014).chained = 1
    rows.where(year=[2012, 2013]).chained = rows.exposure * 10 + rows.next("year").chained
    assert rows.frame["chained"].to_list() == [31, 21, 1, 41, 1]


def test_aggregates_skip_blanks_but_for_the_weighted_mean(rows):
    segments = f.rows_of(pl.DataFrame({"segment": ["a", "b", "c"]}))
    assert values(segments, f.sum_of(rows.losses)) == [40, 20, 0]
    assert values(segments, f.mean_of(rows.losses)) == [20, 10, None]
    assert values(segments, f.count_of(rows.losses)) == [2, 2, 0]
    assert values(segments, f.weighted_mean(rows.losses, rows.exposure)) == [None, 7, None]
    assert values(segments, f.slope(rows.losses, rows.year)) == [10, 10, None]


def test_a_total_reads_the_rows_that_it_totals_and_they_read_it(rows):
    rows.add_total("year")
    rows.add_total("segment", "year")
    rows.total.exposure = f.sum_of(rows.exposure)
    assert rows.total.frame["exposure"].to_list() == [6, 5, 11]
    of_segment = rows.where(year=None).exposure
    assert values(rows, rows.exposure / of_segment)[3:] == [0.8, 0.2]


def test_interpolation_goes_on_past_the_ends(rows):
    points = f.rows_of(pl.DataFrame({"segment": "a", "at": [2011.0, 2012.5, 2014.0, 2015.0]}))
    assert values(points, interpolated(points["at"], rows.losses, rows.year)) == [0, 15, 30, 40]


def test_a_fit_to_one_point_is_refused(rows):
    with pytest.raises(MethodError, match="segment a"):
        values(f.rows_of(rows.distinct("segment")), f.slope(rows.latest("year").losses, rows.year))


def test_rounding_is_half_away_and_can_be_turned_off(rows):
    product = rows.exposure * 98.30 * 1.45
    assert values(rows, f.Rounded()(product, 2))[0] == 142.54
    assert values(rows, f.Rounded(carried=False)(product, 2))[0] == 98.30 * 1.45


def test_stepped_credibility_is_that_of_the_public_method():
    volumes = pl.DataFrame({"volume": [n / 2 for n in range(2500)]})
    rows = f.rows_of(volumes)
    expected = volumes.select(credibility.stepped_credibility(pl.col("volume"), 1084, 0.05))
    assert (
        values(rows, stepped_credibility(rows.volume, 1084, 0.05)) == expected.to_series().to_list()
    )


def test_slips_in_writing_a_formula_are_named(rows):
    with pytest.raises(AttributeError, match=r"no column loses\. Did you mean losses"):
        rows.loses  # noqa: B018
    with pytest.raises(TypeError, match="cannot be computed from itself"):
        rows.losses = rows.losses * 2
    with pytest.raises(TypeError, match="use when"):
        max(rows.losses, 0)
    with pytest.raises(TypeError, match="cannot hold a Expr"):
        rows.losses * pl.col("exposure")
