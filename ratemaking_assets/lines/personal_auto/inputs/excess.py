"""The long-term history of comprehensive wind and water losses."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Driver, Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto.inputs import ExcessHistory

EXCESS_HISTORY = Input("excess_history", ExcessHistory, Driver.EXCESS)


@rule
def excess_history_is_complete(
    excess_history: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """The history has every year up to the review's, each with non-wind losses."""
    table, last = "excess_history", settings.review_date.year
    years = pl.DataFrame({"year": range(min(*excess_history["year"], last - 1), last + 1)})
    because = "the history must have every year up to the review date"
    yield from missing_rows(table, excess_history, years, because)
    late = excess_history.filter(pl.col("year") > last)
    cause = "it is after the review date"
    yield from faulty_rows(table, late, ["year"], "year", cause, "Remove it.")
    over = excess_history.filter(pl.col("paid_losses") <= pl.col("wind_and_water_losses"))
    cause, fix = "total losses must exceed wind and water losses", "Include all causes of loss."
    yield from faulty_rows(table, over, ["year"], "paid_losses", cause, fix)
