"""The experience at present rates: its premium, and the cells that relativities are fitted to."""

from collections.abc import Callable
from datetime import date
from functools import partial

import polars as pl

from ratemaking_assets.graph import Review, exhibit
from ratemaking_assets.lines.common.rates import PLAN, present_plan
from ratemaking_assets.lines.rate_review.records import SQL
from ratemaking_assets.lines.rate_review.settings import RateReviewSettings
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating import experience
from ratemaking_assets.rating.experience import Cells
from ratemaking_assets.rating.plan import Plan
from ratemaking_assets.records.book import Book
from ratemaking_assets.records.record_files import RecordFiles
from ratemaking_assets.schemas.rate_review.rates import ReratedPremiums

CELLS = (*PLAN, "rating_cells", "policies")


@exhibit(
    ReratedPremiums,
    stage="records",
    title="Premium re-rated at current rates",
    headline=pl.col("on_level_premium").sum(),
    spans=PLAN,
)
def rerated_premiums(
    policies: RecordFiles, settings: RateReviewSettings, review: Review
) -> pl.DataFrame:
    """Extension of exposures: each policy is rated by the present plan, and earned by day."""
    if settings.premium.on_level != "rerating" or review.table("base_rates").is_empty():
        return ReratedPremiums.no_rows()
    plan = present_plan(review)
    premiums = experience.rerated_premiums(policies, plan, _year_ends(plan, settings))
    return premiums.rename({"premium": "on_level_premium"})


def experience_cells(
    book: Book | None, settings: RateReviewSettings, review: Review
) -> list[Cells]:
    """Reads `CELLS`: `rating_cells` where it is supplied, and otherwise any records."""
    plan, supplied = present_plan(review), review.records("rating_cells")
    if supplied.rows:
        if not plan.lookups:
            cause = "rating_factors is missing, and gives the variables and their levels"
            fix = "Supply it, with factors of 1 for a new plan."
            raise InputError(Problem(cause, fix, supplied.name))
        return _kept(supplied, plan, partial(experience.supplied_cells, supplied, plan))
    policies, cap = review.records("policies"), settings.relativities.loss_cap
    if book is None or not policies.rows or not plan.lookups:
        return []
    claims, ends = book.query(SQL / "profile_losses.sql", None, cap=cap), _year_ends(plan, settings)
    key = plan, tuple(ends), claims.hash_rows().sum()
    return _kept(policies, key, partial(experience.record_cells, policies, claims, plan, ends))


def _kept(records: RecordFiles, key: object, make: Callable[[], list[Cells]]) -> list[Cells]:
    """The files keep their latest cells, for the other exhibits and for what-ifs."""
    if (kept := records.kept.get(Cells)) is None or kept[0] != key:
        records.kept[Cells] = kept = (key, make())
    cells: list[Cells] = kept[1]
    return cells


def _year_ends(plan: Plan, settings: RateReviewSettings) -> list[date]:
    last = settings.review_date
    count = last.year + 1 - min(map(settings.first_year, plan.segments))
    return [month_end(last, -12 * back) for back in range(count)]
