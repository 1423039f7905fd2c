"""How a commercial property review reads as a filing."""

from collections.abc import Iterator

import polars as pl

from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import KeyFigure, Method, Presentation, RatePage
from ratemaking_assets.lines.commercial_property.settings import PropertySettings
from ratemaking_assets.schemas.commercial_property.keys import GROUP_1, GROUP_2
from ratemaking_assets.schemas.fields import TOTAL

PER_100 = ("Unit", "Per $100 of insurance")
FOR_RECORDS = (
    "rating.large_deductible",
    "rating.exposure_edit",
    "rating.buildings_category",
    "rating.sublines",
    "excess.large_loss.years",
    "excess.large_loss.amount_bands",
)


def _settings(review: Review) -> PropertySettings:
    assert isinstance(review.settings, PropertySettings)
    return review.settings


def _large_losses(review: Review) -> str:
    if GROUP_1 not in review.table("summary")["segment"]:
        return "Basic Group I, whose large losses are limited one by one, is not in this review."
    text = """Basic Group I losses are limited occurrence by occurrence, and the normal losses are
        loaded by excess factors that vary by construction, protection and amount of insurance."""
    if (large := _settings(review).excess.large_loss) is None:
        return text
    low, high = large.breakpoint, large.maximum_normal
    offset = high - 2 * low
    return f"""{text} At {large.cost_level_year} costs, an occurrence of up to ${low:,.0f} is all
        normal. The normal part of a larger loss L is ${high:,.0f} − ${high - low:,.0f}² /
        (L {"+" if offset >= 0 else "−"} ${abs(offset):,.0f}), which approaches ${high:,.0f}."""


def _relativities(review: Review) -> str:
    low, high = _settings(review).relativities.package_factor_limits
    return f"""Policy type, class and territory relativities are fitted together to the experience
        ratios of the rating cells. Each is credibility-weighted toward 1, and all are balanced to
        the statewide change. Package modification factors are limited to {low:.2f} to {high:.2f}:
        a package outside that range is capped, its experience is combined with monoline, and the
        fit is repeated."""


def _base_territory(review: Review) -> Iterator[tuple[str, str]]:
    if len(review.table("territory_multipliers")):
        base = _settings(review).relativities.base_territory or ""
        name = _names(review)["territory"].get(base)
        yield "Basic Group I base territory", f"{base} {name}" if name else base


def _deductible(review: Review) -> Iterator[tuple[str, str]]:
    """Only where the review states it, or rates records at it."""
    rating = _settings(review).rating
    if review.has_records or "base_deductible" in rating.model_fields_set:
        amount = rating.base_deductible.get(GROUP_2)
        yield from [("Base deductible", f"${amount:,.0f}")] if amount is not None else []


def _names(review: Review) -> dict[str, dict[str, str]]:
    def named(table: str, key: str) -> dict[str, str]:
        return dict(review.table(table).select(key, "name").drop_nulls().iter_rows())

    return {"territory": named("territories", "territory"), "symbol": named("symbols", "symbol")}


def _models_hurricanes(review: Review) -> bool:
    return bool(review.table("indicated_loss_costs")["modeled_hurricane_loss_cost"].sum())


METHODS = (
    Method(
        "Statewide indication",
        """Each year's trended ultimate losses and loss adjustment expense are divided by trended
        aggregate loss costs at current level. The weighted average of these ratios is given
        credibility by the square root rule, and the complement is one year of net trend.""",
        ["statewide_indications"],
    ),
    Method(
        "Loss development and loss adjustment expense",
        """Losses are developed to ultimate by the chain ladder method, and loaded by a ratio of
        loss adjustment expense to losses.""",
        ["development_factors"],
    ),
    Method(
        "Trend",
        """Losses are trended by external cost indices for buildings, contents and time element,
        with an adjustment for the severity and frequency trends that the indices do not reflect.
        Loss costs are trended for the growth in amounts of insurance.""",
        ["net_trends"],
    ),
    Method("Large losses", _large_losses, ["adjusted_losses"]),
    Method(
        "Excess losses",
        """In Basic Group II and special causes, losses above a threshold loss ratio are removed.
        The remaining losses are loaded by the long-term ratio of excess to normal losses.""",
        ["excess_factors"],
    ),
    Method("Relativities", _relativities, ["relativities"]),
    Method(
        "Basic Group II loss costs",
        """The non-hurricane part of each loss cost changes by the statewide indication and the
        monoline relativity. Any modeled hurricane loss cost is then added.""",
        ["indicated_loss_costs"],
    ),
)

PRESENTATION = Presentation(
    indication=(
        "monoline_changes",
        "statewide_indications",
        "experience_ratios",
        "adjusted_losses",
    ),
    drivers=(
        KeyFigure("statewide_indications", "weighted_experience_ratio"),
        KeyFigure("statewide_indications", "credibility"),
        KeyFigure("statewide_indications", "expected_experience_ratio"),
        KeyFigure("statewide_indications", "coverage_change"),
        KeyFigure("monoline_changes", "monoline_relativity"),
    ),
    trends=(
        KeyFigure("net_trends", "loss_trend_change", "Loss trend", pl.col("coverage") != TOTAL),
        KeyFigure("net_trends", "exposure_change", "Exposure trend", pl.col("coverage") != TOTAL),
        KeyFigure("net_trends", "net_trend_change", "Net trend", pl.lit(True)),
    ),
    methods=METHODS,
    rate_pages={
        "manual_changes": RatePage(
            terms=_base_territory,
            notes=[
                """Apply these changes to the monoline manual loss costs of each class, in every
                territory. Any difference by territory is in the territory multipliers."""
            ],
        ),
        "filed_class_loss_costs": RatePage(
            terms=lambda review: [PER_100, *_base_territory(review)],
            notes=["These loss costs already include the changes by class."],
        ),
        "territory_multipliers": RatePage(
            terms=_base_territory,
            notes=["Multiply the class's Basic Group I loss cost by the territory multiplier."],
        ),
        "filed_loss_costs": RatePage(
            terms=lambda review: [PER_100, *_deductible(review)],
            where=~pl.col("weighting_only").fill_null(True),
        ),
        "class_codes": RatePage(notes=["A blank code stands for all others of its occupancy."]),
    },
    definitions=("territories", "classes", "class_codes", "symbols"),
    supporting=("class_level_history", "catastrophes"),
    names=_names,
    idle_settings=lambda review: () if review.has_records else FOR_RECORDS,
    uses_catastrophe_model=_models_hurricanes,
)
