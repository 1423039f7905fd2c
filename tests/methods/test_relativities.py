"""The simultaneous fit, on tables whose answer is known."""

import itertools
import math

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets.methods import MethodError, trend
from ratemaking_assets.methods.relativities import (
    balanced,
    cell_product,
    confounded_levels,
    fit_relativities,
)

both_fits = pytest.mark.parametrize("fit", ["least_squares", "balance"])


@st.composite
def tables(draw, noise=0.5):
    """A full table of one to four variables, and each level's true factor."""
    sizes = draw(st.lists(st.integers(1, 3), min_size=1, max_size=4))
    truth = {
        f"v{number}": {str(level): draw(st.floats(0.3, 3)) for level in range(size)}
        for number, size in enumerate(sizes)
    }
    rows = []
    for levels in itertools.product(*truth.values()):
        cell = dict(zip(truth, levels, strict=True))
        ratio = math.prod(truth[name][level] for name, level in cell.items())
        ratio *= draw(st.floats(1 - noise, 1 + noise))
        rows.append({**cell, "ratio": ratio, "weight": draw(st.floats(1, 1000))})
    return pl.DataFrame(rows), truth


def two_way(*rows):
    return pl.DataFrame(rows, schema=["a", "b", "ratio", "weight"], orient="row")


def fitted(cells, variables=("a", "b"), *options):
    return fit_relativities(cells, list(variables), "ratio", "weight", *options)


@both_fits
@given(tables(noise=0))
def test_a_multiplicative_table_is_recovered(fit, table):
    cells, truth = table
    for variable, level, relativity in fitted(cells, truth, fit).iter_rows():
        factors = cells[variable].replace_strict(truth[variable])
        mean = factors.dot(cells["weight"]) / cells["weight"].sum()
        assert relativity == pytest.approx(truth[variable][level] / mean, rel=1e-6)


@both_fits
@given(tables(), st.integers(0, 1000))
def test_row_order_changes_nothing(fit, table, seed):
    cells, truth = table
    shuffled = cells.sample(fraction=1, shuffle=True, seed=seed)
    assert fitted(shuffled, truth, fit).equals(fitted(cells, truth, fit))


@given(tables(), st.floats(0, 1))
def test_balancing_keeps_the_total(table, credibility):
    cells, truth = table
    levels = fitted(cells, truth).with_columns(pl.col("relativity") ** credibility)
    product = cell_product(balanced(levels, "relativity", cells, "weight"), "balanced", truth)
    assert cells.select(product.dot("weight")).item() == pytest.approx(cells["weight"].sum())


@given(tables())
def test_baileys_fit_balances_at_every_level(table):
    cells, truth = table
    cells = cells.with_columns(
        fit=cell_product(fitted(cells, truth, "balance"), "relativity", truth)
    )
    bias = pl.col("ratio").dot("weight") / pl.col("fit").dot("weight")
    for variable in truth:
        biases = cells.group_by(variable).agg(bias)["ratio"].to_list()
        assert biases == pytest.approx([cells.select(bias).item()] * len(biases), rel=1e-8)


@given(tables())
def test_least_squares_leaves_no_slope_at_any_level(table):
    cells, truth = table
    cells = cells.with_columns(fit=cell_product(fitted(cells, truth), "relativity", truth))
    pull = pl.col("weight") ** 2 * pl.col("fit")
    scale = pull.dot("ratio") / pull.dot("fit")
    for variable in truth:
        scales = cells.group_by(variable).agg(scale)["weight"].to_list()
        assert scales == pytest.approx([cells.select(scale).item()] * len(scales), rel=1e-8)


def test_equal_weights_give_the_margins_or_the_leading_eigenvector():
    cells = two_way(("1", "x", 1, 1), ("1", "y", 2, 1), ("2", "x", 2, 1), ("2", "y", 3, 1))
    margins = fitted(cells, "ab", "balance")["relativity"]
    assert margins.to_list() == pytest.approx([3 / 4, 5 / 4] * 2)
    golden = (1 + 5**0.5) / 2
    eigenvector = [2 / (1 + golden), 2 * golden / (1 + golden)]
    assert fitted(cells)["relativity"].to_list() == pytest.approx(eigenvector * 2)


def test_a_table_held_together_by_one_light_cell_still_converges():
    cells = two_way(("1", "x", 1, 1000), ("2", "y", 6, 1000), ("1", "y", 2, 1))
    one, two, x, y = fitted(cells)["relativity"]
    assert (two / one, y / x) == pytest.approx((3, 2))


@both_fits
def test_a_table_without_a_finite_fit_is_refused(fit):
    cells = two_way(("1", "x", 0, 1), ("1", "y", 1, 1), ("2", "x", 1, 1))
    with pytest.raises(MethodError, match="do not converge: some grow without limit"):
        fitted(cells, "ab", fit)


@pytest.mark.parametrize(
    "cell", [("1", "x", 0, 1), ("1", "x", 1, 0), ("1", "x", -1, 1), (None, "x", 1, 1)]
)
def test_cells_that_cannot_be_fitted_are_refused(cell):
    with pytest.raises(MethodError, match=r"need|missing"):
        fitted(two_way(cell))


def test_levels_that_occur_only_together_are_confounded():
    rows = [("1", "x", 1, 9), ("1", "y", 1, 1), ("2", "x", 1, 1), ("3", "z", 1, 1)]
    assert confounded_levels(two_way(*rows), ["a", "b"], "weight").rows() == [
        ("a", "3"),
        ("b", "z"),
    ]
    assert confounded_levels(two_way(*rows, ("3", "x", 1, 1)), ["a", "b"], "weight").is_empty()


@pytest.mark.parametrize(
    ("last_month", "term", "weights"),
    [
        (6, 12, [1 / 8, 3 / 4, 1 / 8]),
        (12, 12, [1 / 2, 1 / 2]),
        (3, 12, [1 / 32, 11 / 16, 9 / 32]),
        (12, 6, [3 / 4, 1 / 4]),
        (12, 36, [1 / 6, 1 / 3, 1 / 3, 1 / 6]),
    ],
)
def test_earning_weights_are_areas_of_the_parallelogram(last_month, term, weights):
    assert trend.earning_weights(last_month, term) == pytest.approx(weights)
