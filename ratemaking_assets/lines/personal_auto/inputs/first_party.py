"""First party benefits above the basic medical limit: experience by layer, and present charges."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Input, rule
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.inputs import AddedBenefits, FirstPartyExperience

FIRST_PARTY_EXPERIENCE = Input("first_party_experience", FirstPartyExperience, optional=True)
ADDED_BENEFITS = Input("added_benefits", AddedBenefits, optional=True)
LAYER = ["policies", "layer"]
LAYERS = [
    (k.ADDED_MEDICAL, k.BASIC_MEDICAL),
    (k.ADDED_MEDICAL, k.ADDED_MEDICAL),
    (k.ALL, k.ADDED_MEDICAL),
    (k.ALL, k.TOTAL_LIMITS),
]


@rule
def first_party_layers_nest(
    first_party_experience: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """All four layers are given, each with at least the losses and exposures of the one below."""
    if not settings.first_party_benefits:
        return
    table = "first_party_experience"
    expected = pl.DataFrame(LAYERS, schema=LAYER, orient="row")
    because = "the settings have a first_party_benefits section"
    yield from missing_rows(table, first_party_experience, expected, because)
    layers = expected.join(first_party_experience, on=LAYER, maintain_order="left")
    cause, fix = "it is below that of a lower layer", "Count each layer from the ground up."
    for column in ("exposures", "losses"):
        short = layers.filter(pl.col(column).diff() < 0)
        yield from faulty_rows(table, short, LAYER, column, cause, fix)
    other = layers.filter(pl.col("exposures").diff().over("policies") > 0)
    cause = "it differs from that of the same policies' other layer"
    yield from faulty_rows(table, other, LAYER, "exposures", cause, "Make them the same.")
