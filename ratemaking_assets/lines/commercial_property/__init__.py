"""Commercial property: a loss ratio review by subline, with relativities fitted together."""

from ratemaking_assets.graph import Line
from ratemaking_assets.lines.commercial_property import (
    amounts,
    caps,
    cell_records,
    cell_rules,
    cells,
    development,
    excess,
    histories,
    inputs,
    large_losses,
    loss_costs,
    packages,
    rating,
    record_cautions,
    records,
    relativities,
    renewals,
    statewide,
    study,
    summary,
    trend,
)
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.lines.common import (
    changes,
    claim_amounts,
    claim_exports,
    cost_indices,
    expenses,
    experience,
    on_level,
    policy_terms,
)
from ratemaking_assets.lines.common import development as common_development
from ratemaking_assets.lines.common import records as common_records
from ratemaking_assets.schemas.commercial_property.keys import COVERAGES, SEGMENTS

LINE = Line(
    "commercial_property",
    settings=PropertySettings,
    order=(*SEGMENTS, *COVERAGES),
    modules=[
        inputs,
        experience,
        cell_rules,
        rating,
        common_records,
        policy_terms,
        claim_exports,
        claim_amounts,
        record_cautions,
        on_level,
        changes,
        large_losses,
        records,
        renewals,
        histories,
        cell_records,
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
        packages,
        summary,
    ],
)
