"""Average Basic Group II losses, in place of those of hurricane months."""

import polars as pl

from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.commercial_property.inputs.tables import (
    IN_GROUP_2,
)
from ratemaking_assets.lines.commercial_property.records.rating import (
    exposures,
    hurricane_months,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common.records.reconciliation import STAGE
from ratemaking_assets.methods.means import ratio_or_zero
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.commercial_property.records import (
    HurricaneReplacements,
)

PLACE = ["territory", "year"]


@exhibit(
    HurricaneReplacements,
    stage=STAGE,
    title="Average losses in place of hurricane months",
    headline=pl.col("trended_losses").sum(),
)
def hurricane_replacements(
    book: Book,
    record_experience: pl.DataFrame,
    hurricanes: pl.DataFrame,
    present_loss_costs: pl.DataFrame,
    settings: PropertySettings,
) -> pl.DataFrame:
    """Average monthly Basic Group II losses, which replace those of each hurricane month.

    The two ratios are the territory's, over the months of the experience period without a
    hurricane; a month has a twelfth of its year's premiums and loss costs.
    `incurred_losses` = `earned_premiums` × `months` / 12 × `reported_ratio`.
    `trended_losses` = `loss_costs` × `months` / 12 × `trended_ratio`.
    """
    end = pl.col("period_end")
    year = (end.dt.year() + (end.dt.month() > settings.review_date.month)).cast(pl.Int64)
    struck = hurricane_months(hurricanes, present_loss_costs).group_by("territory", year=year)
    sums = pl.col("loss_costs", "incurred_losses", "trended_losses").sum()
    years = record_experience.filter(IN_GROUP_2).group_by(PLACE).agg(sums)
    premiums, loss_costs = pl.col("earned_premiums"), pl.col("loss_costs")
    share = pl.col("months") / 12

    def average_ratio(losses: str, volume: pl.Expr) -> pl.Expr:
        clear = (volume * (1 - share)).filter(loss_costs > 0).sum()
        return ratio_or_zero(pl.col(losses).sum().clip(lower_bound=0), clear).over("territory")

    return (
        exposures(book)
        .filter(IN_GROUP_2)
        .group_by(PLACE)
        .agg(premiums.sum())
        .join(years, on=PLACE, how="left")
        .join(struck.agg(months=pl.len()), on=PLACE, how="left")
        .fill_null(0)
        .sort(PLACE)
        .with_columns(
            reported_ratio=average_ratio("incurred_losses", premiums),
            trended_ratio=average_ratio("trended_losses", loss_costs),
        )
        .filter(share > 0)
        .with_columns(
            incurred_losses=premiums * share * pl.col("reported_ratio"),
            trended_losses=loss_costs * share * pl.col("trended_ratio"),
        )
    )


def with_replacements(
    record_experience: pl.DataFrame, hurricane_replacements: pl.DataFrame
) -> pl.DataFrame:
    """The experience, with each replacement allocated to its territory's cells by volume."""
    share = pl.when(IN_GROUP_2).then(pl.col("months") / 12)
    ratios = hurricane_replacements.select(*PLACE, "months", "reported_ratio", "trended_ratio")
    return record_experience.join(ratios, on=PLACE, how="left", maintain_order="left").with_columns(
        pl.col(losses) + (pl.col(volume) * share * pl.col(ratio)).fill_null(0)
        for losses, volume, ratio in (
            ("incurred_losses", "earned_premiums", "reported_ratio"),
            ("trended_losses", "loss_costs", "trended_ratio"),
        )
    )
