"""The tables of the uninsured and underinsured motorists coverages, and their rules."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Input, rule, warning
from ratemaking_assets.lines.common.inputs.rules import faulty_rows, missing_rows, unknown_codes
from ratemaking_assets.lines.personal_auto.inputs.limits import LIMIT, misspelled_limits
from ratemaking_assets.lines.personal_auto.inputs.tables import SEGMENT, every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.problems import Problem, listed
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto import motorist_inputs as schemas

TIERS = Input("tiers", schemas.Tiers)
TIER_EXPOSURES = Input("tier_exposures", schemas.TierExposures)
WRITTEN_LIMITS = Input("written_limits", schemas.WrittenLimits)
PRESENT_UNDERINSURED_LOSS_COSTS = Input(
    "present_underinsured_loss_costs", schemas.PresentUnderinsuredLossCosts
)
UNDERINSURED_LAYER_FACTORS = Input(
    "underinsured_layer_factors", schemas.UnderinsuredLayerFactors, optional=True
)
OPTION = ["segment", "tier", "tort"]
PAGE = [*OPTION, "stacking"]


def pooled(frame: pl.DataFrame, volume: str, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The `volume` by the options in the settings. Options that they lack are pooled."""
    has_tort = SEGMENT.is_in(settings.tort.segments if settings.tort else [])
    frame = frame.with_columns(tort=pl.when(has_tort).then("tort").otherwise(pl.lit(k.ALL)))
    if "stacking" in frame.columns and not settings.stacking:
        frame = frame.with_columns(stacking=pl.lit(k.NON_STACKED))
    return frame.group_by(pl.exclude(volume), maintain_order=True).agg(pl.col(volume).sum())


def written_by_type(written_limits: pl.DataFrame, settings: PersonalAutoSettings) -> pl.DataFrame:
    """The limits that were bought, each with its `limit_type` and whether it `is_priced`."""
    types = dict(settings.uninsured.limits().select("limit", "limit_type").iter_rows())
    return (
        pooled(written_limits, "car_months", settings)
        .filter(pl.col("car_months") > 0)
        .with_columns(
            limit_type=LIMIT.replace_strict(types | k.OTHER_LIMITS, default=None),
            is_priced=LIMIT.is_in(list(types)),
        )
    )


@rule
def tiers_have_territories(
    tiers: pl.DataFrame, territories: pl.DataFrame, territory_experience: pl.DataFrame
) -> Iterator[Problem]:
    """The two tables have the same tiers, and each tier has bodily injury exposure."""
    yield from missing_rows("tiers", tiers, territories.select("tier"), "it is in territories")
    yield from unknown_codes("tiers", tiers, "territories", territories.select("tier"))
    injury = territory_experience.filter(segment=k.BODILY_INJURY).join(territories, on="territory")
    bare = injury.filter(pl.col("exposures").sum().over("tier") == 0)
    cause, fix = "no territory of its tier has any", "Merge the tier with another."
    keys = ["segment", "territory"]
    yield from faulty_rows("territory_experience", bare, keys, "exposures", cause, fix)


@rule
def tiers_have_exposures(
    tier_exposures: pl.DataFrame, tiers: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """Both coverages have a row for each tier and tort option, and some exposure."""
    table = "tier_exposures"
    rows = pooled(tier_exposures, "exposures", settings)
    expected = settings.tort_options(k.MOTORISTS).join(tiers, how="cross").select(OPTION)
    yield from missing_rows(table, rows, expected, "each tier and tort option needs one, if only 0")
    yield from unknown_codes(table, tier_exposures, "tiers", tiers.select("tier"))
    yield from _without_tort_option(table, rows, settings)
    sums = rows.group_by("segment", maintain_order=True).agg(pl.col("exposures").sum())
    for segment in sums.filter(exposures=0)["segment"]:
        yield Problem(f"{segment} has no exposures", "Fill them in.", table, "exposures")


@rule
def written_limits_are_priced(
    written_limits: pl.DataFrame, tier_exposures: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    """Each tier and tort option with exposure has written limits, and these are priced ones."""
    table, keys = "written_limits", schemas.WrittenLimits.key_names()
    written = written_by_type(written_limits, settings)
    exposed = pooled(tier_exposures, "exposures", settings).filter(pl.col("exposures") > 0)
    because = "it has exposures, which need car months at some limit"
    yield from missing_rows(table, written, exposed.select(OPTION), because)
    yield from unknown_codes(table, written_limits, "tier_exposures", tier_exposures.select("tier"))
    yield from _without_tort_option(table, written, settings)
    unknown = written.filter(pl.col("limit_type").is_null()).unique("limit", maintain_order=True)
    fix = f"Add it to the settings, or count it under {listed(k.OTHER_LIMITS)}."
    yield from faulty_rows(table, unknown, keys, "limit", "uninsured prices no such limit", fix)
    alone = written.drop_nulls("limit_type").filter(
        ~pl.col("is_priced").any().over(*PAGE, "limit_type")
    )
    cause, fix = "no priced limit of its kind has car months", "Count it under the nearest one."
    yield from faulty_rows(table, alone, keys, "limit", cause, fix)


@rule
def underinsured_pages_are_complete(
    present_underinsured_loss_costs: pl.DataFrame,
    tiers: pl.DataFrame,
    settings: PersonalAutoSettings,
) -> Iterator[Problem]:
    """Every filed loss cost has a present one."""
    table, pages = "present_underinsured_loss_costs", present_underinsured_loss_costs
    expected = every(
        tier=tiers["tier"],
        stacking=settings.stacking_options,
        cars=[k.SINGLE_CAR, k.MULTI_CAR],
        limit=settings.uninsured.limits()["limit"],
    )
    yield from missing_rows(table, pages, expected, "the settings list that option")
    yield from unknown_codes(table, pages, "tiers", tiers.select("tier"))


@rule
def layer_factors_name_tiers(
    underinsured_layer_factors: pl.DataFrame, tiers: pl.DataFrame
) -> Iterator[Problem]:
    """Each layer factor is for a tier and a limit, once."""
    table, factors = "underinsured_layer_factors", underinsured_layer_factors
    yield from unknown_codes(table, factors, "tiers", tiers.select("tier"))
    yield from misspelled_limits(table, factors, ["tier", "limit"])


@warning("motorist_averages")
def option_is_not_offered(
    written_limits: pl.DataFrame, settings: PersonalAutoSettings
) -> pl.DataFrame:
    """Cars are written with a tort or stacking option that the settings lack, and are pooled."""
    offered = settings.tort_options(k.MOTORISTS).join(
        every(stacking=settings.stacking_options), how="cross"
    )
    keys = ["segment", "tort", "stacking"]
    unoffered = written_limits.join(offered, on=keys, how="anti", maintain_order="left")
    return unoffered.group_by(keys, maintain_order=True).agg(pl.col("car_months").sum())


def _without_tort_option(
    table: str, rows: pl.DataFrame, settings: PersonalAutoSettings
) -> Iterator[Problem]:
    options = settings.tort_options(k.MOTORISTS)
    unoffered = rows.join(options, on=["segment", "tort"], how="anti", maintain_order="left")
    cause, fix = (
        "tort.segments gives the coverage a tort option",
        "Split it into full and limited.",
    )
    yield from faulty_rows(
        table, unoffered.unique(OPTION, maintain_order=True), OPTION, "tort", cause, fix
    )


@rule
def tiers_have_a_class_factor(tiers: pl.DataFrame) -> Iterator[Problem]:
    """Each tier has one class factor, under either of its names."""
    plain, implied = pl.col("class_factor"), pl.col("implied_class_factor")
    for fault, cause, fix in (
        (plain.is_null() & implied.is_null(), "the underinsured model needs it", "Fill it in."),
        (plain != implied, "it differs from implied_class_factor", "Keep one of the two."),
    ):
        yield from faulty_rows("tiers", tiers.filter(fault), ["tier"], "class_factor", cause, fix)
