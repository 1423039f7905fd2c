"""A synthetic personal auto review: its input tables and its true values."""

import polars as pl

from ratemaking_assets.lines.common.sample.writing import Sample
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, TERRITORY, every
from ratemaking_assets.lines.personal_auto.sample import records, world
from ratemaking_assets.lines.personal_auto.sample.tables import (
    cost_tables,
    limit_tables,
    rating_tables,
)
from ratemaking_assets.schemas.personal_auto import keys as k

TRUE, PRESENT = pl.col("true_loss_cost"), pl.col("present_loss_cost")


def sample() -> Sample:
    costs = world.true_loss_costs()
    by_territory = costs.filter(SEGMENT.is_in(k.BY_TERRITORY))
    tiers = costs.filter(segment=k.UNINSURED).unique("tier", maintain_order=True)
    work_loss = costs.filter(segment=world.WORK_LOSS).select(
        benefit=pl.lit(world.WORK_LOSS),
        limit=pl.lit(records.WORK_LOSS_LIMIT),
        present_loss_cost=PRESENT.dot("share").round(2),
    )
    changes = pl.DataFrame(
        {"effective_date": list(records.RATE_CHANGES), "change": records.RATE_CHANGES.values()}
    )
    tables = {
        "territories": world.TERRITORIES.select("territory", "name", "tier"),
        "present_loss_costs": by_territory.select(*TERRITORY, PRESENT),
        "present_uninsured_loss_costs": tiers.select("tier", PRESENT),
        "added_benefits": work_loss,
        "rate_changes": every(segment=k.REVIEWED).join(changes, how="cross"),
        "selections": _selections(),
        **limit_tables(by_territory),
        **rating_tables(),
        **cost_tables(),
    }
    reviewed = world.COVERAGES.filter(SEGMENT.is_in(k.REVIEWED))
    planted = {
        "statewide_indications": reviewed.select("segment", indicated_change="true_change"),
        "relativities": by_territory.select(
            *TERRITORY, relativity=pl.col("true_relativity").round(4)
        ),
        "base_loss_costs": by_territory.filter(SEGMENT.is_in(k.DEVELOPED)).select(
            *TERRITORY, filed_loss_cost=TRUE.round(2)
        ),
        "uninsured_tiers": tiers.select("tier", filed_loss_cost=TRUE.round(2)),
    }
    return Sample(
        review_date=world.REVIEW_DATE,
        settings=world.SETTINGS,
        tables=tables,
        planted=planted,
        draw=records.draw,
        fewest_policies=50_000,
    )


def _selections() -> pl.DataFrame:
    """Frequency trend is a selection, so the true one is selected."""

    def growth(segment: str) -> float:
        now, later = (world.accident_cost(segment, level)[1] for level in (1, 1 + world.INFLATION))
        return round(later / now - 1, 3)

    return pl.DataFrame(
        {
            "name": "frequency_trend",
            "segment": segment,
            "key": None,
            "value": growth(segment),
            "reason": "Inflation takes more losses above the deductible.",
        }
        for segment in k.PHYSICAL_DAMAGE
    )
