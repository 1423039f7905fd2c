"""Commercial property: a loss ratio review by subline, with relativities fitted together."""

from ratemaking_assets.graph import Line
from ratemaking_assets.lines.commercial_property import (
    amounts,
    caps,
    cell_rules,
    cells,
    development,
    excess,
    inputs,
    loss_costs,
    relativities,
    statewide,
    study,
    summary,
    trend,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common import cost_indices, expenses
from ratemaking_assets.lines.common import development as common_development
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, SEGMENTS

LINE = Line(
    "commercial_property",
    settings=PropertySettings,
    order=(*SEGMENTS, *COVERAGES),
    modules=[
        inputs,
        cell_rules,
        expenses,
        common_development,
        development,
        cost_indices,
        trend,
        study,
        amounts,
        excess,
        statewide,
        cells,
        caps,
        relativities,
        loss_costs,
        summary,
    ],
)
