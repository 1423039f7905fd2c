"""Each public method gives the right value or a `MethodError`, whatever it is passed.

The right value is that of a sound call. The other test modules hold that to plain arithmetic.
"""

import inspect
import math
from datetime import date, datetime
from importlib import import_module

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from ratemaking_assets import methods
from ratemaking_assets.methods import MethodError

PUBLIC = {
    name: function
    for module in (import_module(f"{methods.__name__}.{name}") for name in methods.__all__)
    for name, function in inspect.getmembers(module, inspect.isfunction)
    if function.__module__ == module.__name__ and not name.startswith("_")
}
DAY = date(2020, 6, 30)
QUARTERS = [date(2019, 9, 30), date(2019, 12, 31), date(2020, 3, 31), DAY]
# The amounts overflow Int32 when added, and the ages sort wrongly as text.
TRIANGLE = pl.DataFrame(
    {
        "segment": "fire",
        "accident_year": [2018, 2018, 2018, 2019, 2019],
        "age": [96, 108, 120, 96, 108],
        "losses": [1_200_000_000, 1_500_000_000, 1_650_000_000, 1_100_000_000, 1_320_000_000],
    }
)
FACTORS = pl.DataFrame({"segment": "fire", "age": [96, 108], "average": [1.005, 1.1]})
EXPENSES = pl.DataFrame({"group": "a", "year": [2018, 2019], "losses": [120, 90], "lae": [100, 9]})
CHANGES = pl.DataFrame({"effective_date": QUARTERS[:2], "change": [0.1, -0.05]})
POINTS = pl.DataFrame(
    {"line": "a", "period_end": QUARTERS, "x": [9, 10, 11, 12], "y": [2, 3, 5, 6]}
)
CELLS = pl.DataFrame(
    {"a": [9, 9, 10, 10], "b": list("xyxy"), "ratio": [1.0, 2, 3, 5.5], "weight": [100, 90, 80, 70]}
)
LEVELS = pl.DataFrame(
    {"variable": list("aabb"), "level": ["9", "10", "x", "y"], "relativity": [0.8, 1.3, 0.9, 1.2]}
)
# What a method's expression is evaluated on.
ROWS = CELLS.with_columns(
    z=pl.Series([0.0, 0.25, 0.5, 1]), tie=1.005, year=2020, period_end=pl.Series(QUARTERS)
)
volume, z = pl.col("weight"), pl.col("z")
CALLS = {
    "buhlmann_credibility": (volume, 100),
    "credibility_weighted": (pl.col("ratio"), volume, z),
    "minimum_volume": (z, 1082),
    "square_root_credibility": (volume, 400),
    "stepped_credibility": (volume, 400, 0.05),
    "link_ratios": (TRIANGLE,),
    "average_link_ratios": (PUBLIC["link_ratios"](TRIANGLE), "volume", 2, True),
    "to_ultimate": (FACTORS, "average"),
    "factors_at_ages": (TRIANGLE.select("segment", "age"), PUBLIC["to_ultimate"](FACTORS)),
    "lae_ratios": (EXPENSES,),
    "average_lae_ratios": (PUBLIC["lae_ratios"](EXPENSES),),
    "experience_lae_ratios": (EXPENSES.with_columns(allocated_lae=8),),
    "parallelogram_factor": (CHANGES, DAY, 6, "day"),
    "policy_factors": (
        POINTS.select("line", effective_date="period_end"),
        CHANGES.with_columns(line=pl.lit("a")),
        ["line"],
    ),
    "future_accident_date": (DAY, 6),
    "future_writing_date": (DAY,),
    "is_quarter_end": (DAY,),
    "latest_quarters": (DAY, 3),
    "month_count": (DAY,),
    "month_end": (DAY, 2),
    "months_between": (QUARTERS[0], DAY),
    "period_end_count": (pl.col("period_end"),),
    "quarter_middle": (DAY,),
    "year_middle": (pl.col("year"), DAY),
    "year_start": (pl.col("year"), DAY),
    "balanced": (LEVELS, "relativity", CELLS, "weight"),
    "cell_product": (LEVELS, "relativity", ["a", "b"]),
    "confounded_levels": (CELLS[[0, 3]], ["a", "b"], "weight"),
    "fit_relativities": (CELLS, ["a", "b"], "ratio", "weight", "balance", 500),
    "level_sums": (CELLS, ["a", "b"], "weight"),
    "round_down": (pl.col("ratio"),),
    "round_half_away": (pl.col("tie"), 2),
    "compounded_to_latest": (
        pl.DataFrame({"line": "a", "year": [2018, 2019, 2020], "change": [0.1, 0.02, 0.05]}),
        ["line"],
    ),
    "earning_weights": (6, 12),
    "exponential_fit": (POINTS, "x", "y", ["line"]),
    "latest_points": (POINTS, [2, 3], ["line"]),
    "linear_fit": (POINTS, "x", "y", ["line"]),
    "projection_factor": (z, 18),
    "tempered": (volume, 0.5),
    "with_fitted_curve": (POINTS, "y", ["line"]),
    "years_of": ("period_end",),
}
each_method = pytest.mark.parametrize("name", PUBLIC)


def result(name, *arguments, rows=ROWS, **named):
    found = PUBLIC[name](*arguments, **named)
    return rows.select(value=found) if isinstance(found, pl.Expr) else found


def with_each_frame(name, changes):
    """A function for each call with one change to one column of one frame, and that column."""
    arguments = CALLS[name]
    uses_rows = isinstance(PUBLIC[name](*arguments), pl.Expr)
    for place, frame in enumerate([*arguments, ROWS if uses_rows else None]):
        for column in frame if isinstance(frame, pl.DataFrame) else []:
            for changed in changes(frame, column):
                *given, rows = [*arguments[:place], changed, *[*arguments, ROWS][place + 1 :]]
                yield (lambda given=given, rows=rows: result(name, *given, rows=rows)), column.name


def assert_same(found, expected):
    if not isinstance(expected, pl.DataFrame):
        assert found == expected
        return
    found = found.with_columns(
        found[name].cast(pl.String).cast(dtype)
        if found[name].dtype in (pl.Float32, pl.Categorical)
        else found[name].cast(dtype)
        for name, dtype in expected.schema.items()
    )
    assert_frame_equal(found, expected, check_row_order=False, rel_tol=1e-9)


def other_types(frame, column):
    if column.dtype == pl.Date:
        types = [pl.String, pl.Datetime]
    elif column.dtype == pl.String:
        types = [pl.Categorical]
    elif column.dtype == pl.Int64 and column.name == "a":  # levels are labels: 9.0 is not 9
        types = [pl.String, pl.UInt8]
    elif column.dtype == pl.Int64:
        narrow = [pl.Int8, pl.UInt8] if column.max() < 128 else [pl.Int32, pl.UInt32]
        types = [*narrow, pl.UInt64, pl.Float64, pl.Decimal(20, 0), pl.String]
    else:
        types = [pl.Float32, pl.Decimal(20, 3), pl.String]
    return [frame.with_columns(column.cast(dtype)) for dtype in types]


@each_method
def test_a_column_of_another_type_gives_the_same_result(name):
    expected = result(name, *CALLS[name])
    for call, column in with_each_frame(name, other_types):
        try:
            assert_same(call(), expected)
        except MethodError:
            assert column in ("segment", "line"), "only keys of two types may fail to match"


@each_method
def test_the_order_of_rows_changes_nothing(name):
    arguments = [each.reverse() if isinstance(each, pl.DataFrame) else each for each in CALLS[name]]
    assert_same(result(name, *arguments), result(name, *CALLS[name]))


def damaged(frame, column):
    first = pl.row_index() == 0
    values = [None, "n/a"] if column.dtype.is_numeric() or column.dtype == pl.Date else [None]
    values += [math.inf] if column.dtype.is_numeric() else []
    for value in values:
        rest = column.cast(pl.String) if value == "n/a" else column
        yield frame.with_columns(
            pl.when(first).then(pl.lit(value)).otherwise(rest).alias(column.name)
        )
    if frame is not ROWS:
        yield frame.drop(column.name)


@each_method
def test_damaged_data_give_no_other_error_and_no_false_number(name):
    for call, column in with_each_frame(name, damaged):
        try:
            found = call()
        except MethodError:
            continue
        if isinstance(found, pl.DataFrame) and not name.startswith("round"):  # ∞ rounds to ∞
            computed = found.select(pl.col(pl.Float64)).drop(column, strict=False)
            assert all(values.is_finite().all() for values in computed), column


@each_method
def test_an_argument_of_the_wrong_kind_is_refused(name):
    bound = inspect.signature(PUBLIC[name]).bind(*CALLS[name])
    bound.apply_defaults()
    for parameter, sound in bound.arguments.items():
        for wrong in (object(), math.nan, None, {"a": None, 1: 2}):
            if (parameter, wrong) == ("years", None) and name == "average_link_ratios":
                continue
            bound.arguments[parameter] = (wrong,) if parameter == "columns" else wrong
            with pytest.raises(MethodError):
                result(name, *bound.args, **bound.kwargs)
        bound.arguments[parameter] = sound


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("average_link_ratios", {"average": "weighted"}, "one of simple, volume, not 'weighted'"),
        ("average_link_ratios", {"average": pl.lit("Volume")}, "one of simple, volume"),
        ("average_link_ratios", {"years": 0}, "years must be a whole number, at least 1"),
        ("average_link_ratios", {"years": 2.5}, "years must be a whole number"),
        ("average_link_ratios", {"years": pl.col("accident_year")}, "same for all links"),
        ("average_link_ratios", {"exclude_high_low": "no"}, "one of True, False"),
        ("fit_relativities", {"fit": "bailey"}, "one of least_squares, balance"),
        ("fit_relativities", {"variables": ["a", "a"]}, "different columns"),
        ("fit_relativities", {"variables": []}, "need rating variables"),
        ("parallelogram_factor", {"grain": "daily"}, "one of month, day"),
        ("parallelogram_factor", {"year_end": date(2020, 6, 15)}, "last day of a month"),
        ("parallelogram_factor", {"policy_months": 0}, "above 0"),
        ("parallelogram_factor", {"changes": CHANGES.with_columns(change=-1)}, "above -1"),
        ("earning_weights", {"last_month": 13}, "at most 12"),
        ("stepped_credibility", {"step": 0}, "step must be"),
        ("square_root_credibility", {"volume": -volume}, "volume must be .* at least 0"),
        ("square_root_credibility", {"standard": z}, "standard must be .* above 0"),
        ("credibility_weighted", {"credibility": volume}, "credibility must be .* at most 1"),
        ("projection_factor", {"annual_change": -volume}, "above -1"),
        ("year_start", {"year": pl.col("ratio")}, "whole number"),
        ("month_end", {"months_later": 10**6}, "is not a date"),
        ("lae_ratios", {"expenses": EXPENSES.with_columns(losses=0)}, "other than 0"),
        ("experience_lae_ratios", {"expenses": EXPENSES.with_columns(paid_losses=1)}, "give both"),
        ("cell_product", {"levels": LEVELS[1:]}, "no relativity for a 9"),
        (
            "link_ratios",
            {"triangles": TRIANGLE.with_columns(accident_year=pl.lit("Q1"))},
            "numbers",
        ),
    ],
)
def test_a_value_out_of_range_is_named(name, change, message):
    sound = inspect.signature(PUBLIC[name]).bind(*CALLS[name]).arguments
    with pytest.raises(MethodError, match=message):
        result(name, **{**sound, **change})


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("link_ratios", 0),
        ("average_link_ratios", 0),
        ("to_ultimate", 0),
        ("factors_at_ages", 1),
        ("average_lae_ratios", 0),
        ("balanced", 0),
        ("cell_product", 0),
        ("compounded_to_latest", 0),
        ("latest_points", 0),
    ],
)
def test_a_repeated_key_is_refused(name, place):
    arguments = list(CALLS[name])
    arguments[place] = pl.concat([arguments[place], arguments[place].head(1)])
    with pytest.raises(MethodError, match="two rows for"):
        result(name, *arguments)


@pytest.mark.parametrize(
    "name",
    ["factors_at_ages", "policy_factors", "to_ultimate", "with_fitted_curve", "link_ratios"],
)
def test_an_earlier_result_in_the_frame_is_replaced(name):
    frame, *others = CALLS[name]
    expected = result(name, frame, *others)
    stale = frame.with_columns(**dict.fromkeys(set(expected.columns) - set(frame.columns), 7.0))
    assert_same(result(name, stale, *others).select(expected.columns), expected)


def test_plain_numbers_and_timestamps_still_work():
    assert PUBLIC["projection_factor"](0.1, 24) == pytest.approx(1.21)
    assert PUBLIC["credibility_weighted"](10, 20, 0.25) == 17.5
    assert PUBLIC["buhlmann_credibility"](pl.Series([0, 30]), 0).to_list() == [0, 1]
    assert PUBLIC["is_quarter_end"](datetime(2020, 6, 30, 12))
