"""The exhibits that every line has on its selections: what they replace, and what they move."""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from typing import Any

import polars as pl

from ratemaking_assets.graph import Review, Span
from ratemaking_assets.graph.declarations import SELECTIONS, SUMMARY, Chart, exhibit
from ratemaking_assets.schemas.common.judgment import (
    DEFAULT,
    INDICATED,
    NONE,
    STEP,
    JudgmentSettings,
    SelectedValues,
    Sensitivity,
)
from ratemaking_assets.schemas.fields import TOTAL, Kind
from ratemaking_assets.settings.file import setting_values
from ratemaking_assets.settings.model import Settings
from ratemaking_assets.settings.selections import ADDRESS, Selection, Selections

STAGE = "judgment"
METHODS = ("development.average", "relativities.fit", "rounding")  # choices that are not figures
# What an empty setting stands for.
UNSET: dict[str, object] = {
    "development.average": "simple",
    "development.average_years": "all",
    "development.exclude_high_low": False,
}
NOT_JUDGMENT = ("filing.", "format_version", "policy_months", "records.", "triangles.")
DATE = re.compile(r"\d{4}-\d\d-\d\d")
Row = dict[str, Any]


@exhibit(
    SelectedValues,
    stage=STAGE,
    title="Selections and their reasons",
    headline=pl.len().alias("selections"),
    spans=[Span.SELECTING],
)
def selected_values(selections: Selections, review: Review) -> pl.DataFrame:
    """Each selection, beside the indication or the default that it replaces.

    Weights, tempering and credibility standards are judgment too, and have their own exhibit.
    """
    made = set(selections.rows["name"])
    replaced = [
        review.table(source.name)
        .drop_nulls(selection.selected)
        .select(
            selection.row_address,
            name=pl.lit(name),
            indicated=selection.indication.cast(pl.Float64),
            basis=_basis(selection),
        )
        .unique("address", keep="first", maintain_order=True)
        for name, (selection, source) in review.line.selections.items()
        if name in made
    ]
    if not replaced:
        return SelectedValues.no_rows()
    basis = pl.when(pl.col("indicated").is_null()).then(pl.lit(NONE)).otherwise("basis")
    return (
        selections.rows.with_columns(ADDRESS, selected="value")
        .join(pl.concat(replaced), on=["name", "address"], how="left")
        .with_columns(basis=basis)
    )


@exhibit(
    JudgmentSettings,
    stage=STAGE,
    title="Parameters set by judgment",
    headline=pl.len().alias("parameters"),
)
def judgment_settings(settings: Settings) -> pl.DataFrame:
    """The weights, standards, limits and averages that the method leaves to the actuary."""
    descriptions, rows = dict(settings.described()), []
    for setting, text in setting_values(settings).iter_rows():
        is_figure = re.fullmatch(r"true|false|[-\d.e+, \[\]]+", text) and not DATE.fullmatch(text)
        if (is_figure or setting.startswith(METHODS)) and not setting.startswith(NOT_JUDGMENT):
            name = max(
                (name for name in descriptions if f"{setting}.".startswith(f"{name}.")), key=len
            )
            *sections, field = name.split(".")
            is_set = field in reduce(getattr, sections, settings).model_fields_set
            rows.append((setting, text, "set" if is_set else DEFAULT, descriptions[name]))
    rows += [
        (name, str(value).lower(), DEFAULT, descriptions[name])
        for name, value in UNSET.items()
        if not any(f"{setting}.".startswith(f"{name}.") for setting, *_ in rows)
    ]
    return pl.DataFrame(rows, JudgmentSettings.polars_schema(), orient="row")


@exhibit(
    Sensitivity,
    stage=STAGE,
    title="Sensitivity of the total change to each selection",
    headline=pl.col("filed_move").abs().max().alias("largest_effect_on_filed_change"),
    chart=Chart("bar", x="name", y=("filed_move",)),
    spans=[SUMMARY],
)
def sensitivity(
    selected_values: pl.DataFrame, selections: Selections, review: Review
) -> pl.DataFrame:
    """The effect of each selection, taken alone, on the total change.

    The review is recalculated with the alternative in place of the selection. Each effect is the
    total change as selected less that at the alternative, both before the total is rounded.
    """
    upstream = set(review.line.upstream([SUMMARY]))
    indicated, filed, _ = _totals(review)

    def tried(row: Row) -> Row:
        selection, source = review.line.selections[row["name"]]
        for basis, value, others in _alternatives(row, selection, selections.rows):
            other = review
            if source.name in upstream:
                other = review.replacing({SELECTIONS: others}, check_exhibits=False)
                if other.problems([SUMMARY]):
                    continue
            changes = _totals(other)
            moves = round(indicated - changes[0], 12), round(filed - changes[1], 12)
            return row | {
                "basis": basis,
                "alternative": value,
                "alternative_change": changes[2],
                "indicated_move": moves[0],
                "filed_move": moves[1],
                "note": _why_no_effect(review, other, selection, *moves),
            }
        return row | {"basis": NONE, "note": "No other value can be computed."}

    # With records, one alternative's formulas are computed while another waits for DuckDB.
    with ThreadPoolExecutor(2 if review.has_records else 1) as threads:
        rows = list(threads.map(tried, selected_values.iter_rows(named=True)))
    return pl.DataFrame(rows, schema=Sensitivity.polars_schema())


def _basis(selection: Selection) -> pl.Expr:
    is_default = selection.is_default if isinstance(selection.indicated, str) else True
    return pl.when(is_default).then(pl.lit(DEFAULT)).otherwise(pl.lit(INDICATED))


def _alternatives(
    row: Row, selection: Selection, selections: pl.DataFrame
) -> Iterator[tuple[str, float, pl.DataFrame]]:
    """Values to compare a selection with, best first, each with the selections that try it."""
    keys = SelectedValues.key_names()
    is_this = pl.Series([own == tuple(row[key] for key in keys) for own in selections[keys].rows()])
    if row["indicated"] not in (None, row["selected"]):
        yield row["basis"], row["indicated"], selections.filter(~is_this)
    for step in (-selection.step, selection.step):
        if selection.low <= (value := round(row["selected"] + step, 12)) <= selection.high:
            moved = pl.when(is_this).then(value).otherwise("value")
            yield STEP, value, selections.with_columns(value=moved)


def _totals(review: Review) -> tuple[float, float, float]:
    """Unrounded indicated and filed totals, so that a small effect shows, and the filed one."""
    schema = review.line.nodes[SUMMARY].schema
    weight = next(column.name for column in schema.columns() if column.kind is Kind.DOLLARS)
    rows = review.table(SUMMARY).to_dicts()
    segments = [row for row in rows if row["segment"] not in schema.column_named("segment").totals]
    indicated, filed = (
        sum(row[change] * row[weight] for row in segments) / sum(row[weight] for row in segments)
        for change in ("indicated_change", "filed_change")
    )
    return indicated, filed, next(row["filed_change"] for row in rows if row["segment"] == TOTAL)


def _why_no_effect(
    review: Review, other: Review, selection: Selection, indicated_move: float, filed_move: float
) -> str | None:
    if filed_move:
        return None
    if other is review:
        return "It does not enter the total change."
    if indicated_move:
        return "The filed change is selected, so only the indicated change moves."
    if selection.if_supplied and not review.has_records:
        return selection.if_supplied
    # The last exhibit on the way to the summary that the alternative changed.
    line = review.line
    on_the_way = [name for name in line.upstream([SUMMARY]) if name in line.exhibits]
    computed = [name for name in on_the_way if review.has_computed([name])]
    moved = [name for name in computed if not review.table(name).equals(other.table(name))]
    title = (line.exhibits[moved[-1]] if moved else line.selections[selection.name][1]).title
    return f"Its effect ends at “{title}”: later figures round it away or do not use it."
