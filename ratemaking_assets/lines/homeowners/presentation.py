"""How a homeowners review reads as a filing."""

from calendar import month_name
from collections.abc import Iterator, Mapping

import polars as pl

from ratemaking_assets.graph import KeyFigure, Method, Presentation, RatePage, Review
from ratemaking_assets.lines.homeowners.settings import HomeownersSettings
from ratemaking_assets.problems import listed
from ratemaking_assets.schemas.fields import label_of

PLACES_NAMED = 3


def _settings(review: Review) -> HomeownersSettings:
    assert isinstance(review.settings, HomeownersSettings)
    return review.settings


def _form(review: Review, segment: str) -> str:
    spellings = review.supplied["territories"].spellings
    spelled = spellings.get(segment.replace("_", ""), segment)
    return label_of(segment) if spelled == segment else spelled


def _base_class_terms(review: Review) -> Iterator[tuple[str, str]]:
    experience = _settings(review).experience
    for segment in review.table("segments")["segment"]:
        deductible = f"${experience.base_deductible.of(segment):,.0f} deductible"
        base_class = experience.base_class.get(segment) or "Not stated"
        yield f"{_form(review, segment)} base class", f"{base_class}; {deductible}"


def _sample_calculation(review: Review) -> str:
    rows = review.table("filed_loss_costs").unique("segment", keep="first", maintain_order=True)
    sums = (
        f"{_form(review, row['segment'])}, territory {row['territory']}: "
        f"${row['present_loss_cost']:,.2f} × {1 + row['filed_change']:.{_places(review)}f} = "
        f"${row['filed_loss_cost']:,.2f}"
        for row in rows.iter_rows(named=True)
    )
    return f"Sample calculation of the filed loss costs. {'; '.join(sums)}."


def _places(review: Review) -> int:
    return 3 if review.settings.rounding == "filing" else 6


def _how_to_rate(review: Review) -> str:
    if review.table("key_factors").is_empty():
        return "The relativities for other classes and amounts of insurance are not revised."
    return (
        "The loss cost of another class is the base class loss cost times the form, family, "
        "protection-construction and key factors, which follow. Those factors are not revised."
    )


def _territory_names(review: Review) -> Mapping[str, Mapping[str, str]]:
    places = review.table("territory_definitions")
    split = set(places.drop_nulls("city")["county"])
    names = {}
    for (territory,), own in places.group_by("territory"):
        cities = list(dict.fromkeys(own["city"].drop_nulls()))
        counties = [
            f"rest of {county}" if county in split else county
            for county in own.filter(pl.col("city").is_null())["county"]
            if county not in cities
        ]
        parts = [f"city of {city}" if city in split else city for city in cities] + counties
        name = ", ".join(parts[:PLACES_NAMED])
        if len(parts) > PLACES_NAMED:
            name += f" and {len(parts) - PLACES_NAMED} more (see the territory definitions)"
        names[str(territory)] = name[:1].upper() + name[1:]
    return {"territory": names}


def _protection_groups(review: Review) -> str:
    groups = review.table("territories").drop_nulls("protection_group")
    sentences = []
    for (segment,), own in groups.group_by("segment", maintain_order=True):
        members = own.sort("protection_group", maintain_order=True).group_by(
            "protection_group", maintain_order=True
        )
        named = [f"group {name} is {', '.join(rows['territory'])}" for (name,), rows in members]
        if len(named) > 1:
            sentences.append(f"{_form(review, str(segment))} territories: {'; '.join(named)}.")
    return " ".join(sentences)


def _water_backup_change(review: Review) -> str:
    return " ".join(
        f"Apart from that total, the water back-up loss costs change by {change:+.1%} on average "
        f"at the ${limit:,} base limit."
        for limit, change in review.table("water_backup_indications")[
            "limit", "filed_change"
        ].rows()
    )


def _has_hurricanes(review: Review) -> bool:
    return bool((review.table("hurricane_loss_costs")["hurricane_losses"] > 0).any())


def _statewide(review: Review) -> str:
    return (
        "Each year of experience is the twelve months through "
        f"{month_name[review.settings.review_date.month]}. "
        "Its losses are developed, loaded for loss adjustment expense, trended, and "
        "divided by its house years and classification factor, to give a base class loss cost. "
        "The weighted average of the years is credibility-weighted with the prior review's "
        "indication, trended. The modeled hurricane loss cost is added, and the total is compared "
        "with the present average base class loss cost."
    )


def _trend(review: Review) -> str:
    trends = review.table("composite_projection_factors")
    own = [_form(review, name) for name in trends.drop_nulls("loss_trend")["segment"]]
    by_index = (
        "Losses are brought to the latest quarter by a cost index, and projected to the average "
        "future accident date on an exponential curve fitted to that index. A first dollar factor "
        "adds the leverage of a fixed deductible, and any selected adjustment adds what the "
        "pure premiums show beyond the index. "
    )
    selected = f"For {listed(own)}, a selected annual loss trend is used, and no index. "
    return (
        by_index * (len(own) < len(trends))
        + selected * bool(own)
        + "Amounts of insurance are trended on a straight line fitted to the average key factors. "
        "Their growth, tempered, offsets the trend in losses."
    )


def _hurricane(review: Review) -> str:
    if not _has_hurricanes(review):
        return "This review includes no modeled hurricane losses."
    return (
        "Actual hurricane losses are removed from the experience. A catastrophe model's average "
        "annual losses on the latest year's exposure take their place, with full credibility."
    )


METHODS = (
    Method("Statewide indication", _statewide, ["statewide_indications", "experience_ratios"]),
    Method(
        "Loss development",
        "Incurred losses are developed to ultimate by the chain ladder method. The selected link "
        "ratios are shown beside the usual averages.",
        ["development_factors", "link_ratio_averages", "link_ratios"],
    ),
    Method(
        "Loss adjustment expense",
        "Losses are loaded by a ratio of loss adjustment expense to losses, which is the average "
        "of the yearly ratios unless one is selected.",
        ["lae_factors", "lae_ratios"],
    ),
    Method(
        "Excess wind and water",
        "Wind and water losses above their normal ratio to other losses are removed from the year "
        "in which they occur. A factor from the long-term history restores their average.",
        ["excess_wind_water_losses", "excess_water_losses", "excess_factors"],
    ),
    Method(
        "Trend",
        _trend,
        ["cost_indices", "composite_projection_factors", "amount_projection_factors"],
    ),
    Method("Hurricane", _hurricane, ["hurricane_loss_costs"]),
    Method(
        "Credibility",
        "Credibility follows the square root rule on the house years of the experience period, "
        "rounded down to a tenth. The state and the territories each have their own standard, "
        "and the state's credibility has a minimum.",
        ["credibility_tables"],
    ),
    Method(
        "Territories",
        "Each territory's non-hurricane loss cost is credibility-weighted with the state's at the "
        "territory's present relativity, and its modeled hurricane loss cost is added. The "
        "resulting relative changes are balanced to the filed statewide change.",
        ["relativities", "territory_projections"],
    ),
    Method(
        "Water back-up",
        "The projected pure premium at the base limit is split between the two contents "
        "settlement options at the selected relativity, and extended to higher limits by limit "
        "factors. Each increase is capped.",
        ["water_backup_indications", "water_backup_loss_costs"],
    ),
)
PRESENTATION = Presentation(
    indication=("statewide_indications", "experience_ratios"),
    drivers=[
        KeyFigure("statewide_indications", "weighted_loss_cost", "Experience loss cost"),
        KeyFigure("statewide_indications", "credibility"),
        KeyFigure("statewide_indications", "expected_loss_cost", "Complement of credibility"),
        KeyFigure(
            "statewide_indications", "credibility_weighted_loss_cost", "Non-hurricane loss cost"
        ),
        KeyFigure("statewide_indications", "hurricane_loss_cost"),
        KeyFigure("statewide_indications", "total_loss_cost", "Indicated loss cost"),
        KeyFigure("statewide_indications", "present_loss_cost"),
        KeyFigure("statewide_indications", "indicated_change"),
    ],
    trends=[
        KeyFigure("composite_projection_factors", "external_annual_change", "Index and deductible"),
        KeyFigure("composite_projection_factors", "loss_trend_adjustment", "Selected adjustment"),
        KeyFigure("composite_projection_factors", "annual_change", "Annual loss trend"),
        KeyFigure("amount_projection_factors", "tempered_annual_change", "Annual amount trend"),
    ],
    methods=METHODS,
    proposal=_water_backup_change,
    rate_pages={
        "filed_loss_costs": RatePage(
            terms=_base_class_terms, notes=[_how_to_rate, _sample_calculation]
        ),
        "protection_construction_factors": RatePage(notes=[_protection_groups]),
        "territory_definitions": RatePage(
            notes=["A county's row without a city applies to the rest of the county."]
        ),
        "water_backup_loss_costs": RatePage(
            terms=lambda review: [("Basis", "Per policy, at the limit shown")],
            notes=[
                "The replacement cost charge applies where the policy settles personal property "
                "losses at replacement cost. Otherwise the actual cash value charge applies."
            ],
        ),
    },
    definitions=(
        "territory_definitions",
        "class_factors",
        "protection_construction_factors",
        "key_factors",
    ),
    names=_territory_names,
    uses_catastrophe_model=_has_hurricanes,
)
