"""The experience that relativities are indicated from."""

from ratemaking_assets.graph import Review
from ratemaking_assets.lines.common.rates import PLAN, present_plan
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.rating.experience import Cells, supplied_cells

CELLS = (*PLAN, "rating_cells", "settings")


def experience_cells(review: Review) -> list[Cells]:
    """For a step that spans `CELLS`. The files keep the result, for other exhibits and what-ifs."""
    plan, records = present_plan(review), review.records("rating_cells")
    if not records.rows:
        return []
    if not plan.lookups:
        cause = "rating_factors is missing, and gives the variables and their levels"
        raise InputError(
            Problem(cause, "Supply it, with factors of 1 for a new plan.", records.name)
        )
    if (Cells, plan) not in records.kept:
        records.kept[Cells, plan] = supplied_cells(records, plan)
    cells: list[Cells] = records.kept[Cells, plan]
    return cells
