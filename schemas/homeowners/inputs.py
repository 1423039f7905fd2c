"""What a homeowners review folder supplies."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.expectations import WIND, Expect
from ratemaking_assets.schemas.table import Table

CASH_VALUE, REPLACEMENT = "actual_cash_value", "replacement_cost"
SETTLEMENTS = (CASH_VALUE, REPLACEMENT)


class Experience(Table):
    """Undeveloped non-hurricane losses at the base deductible, and the exposure behind them."""

    segment: str = f.segment()
    year: int = f.experience_year()
    losses: float = f.losses(
        "Incurred losses other than hurricane.",
        expect=[
            Expect(within=5, above=8),
            Expect(per="house_years", within=4, above=6, between=(3, 20_000)),
        ],
    )
    wind_losses: float = f.losses(
        "The wind part of the losses, where excess losses are smoothed.",
        optional=True,
        expect=[WIND],
    )
    water_losses: float = f.losses(
        "The water part of the losses, where excess losses are smoothed.",
        optional=True,
        expect=[Expect(per="losses", within=5)],
    )
    excluded_hurricane_losses: float = f.losses(
        "Actual hurricane losses, which are not in `losses`. They are only shown.",
        optional=True,
        seldom_given=True,
    )
    house_years: float = f.number(
        "Earned exposure. A blank latest year takes the territories' sum.",
        optional=True,
        positive=True,
        expect=[Expect(within=2)],
    )
    classification_factor: float = f.factor(
        "The average loss cost relative to the base class. A blank latest year takes the "
        "territories' average.",
        optional=True,
        positive=True,
        high=100,
        expect=[Expect(within=1.25, between=(0.2, 30))],
    )
    amount_relativity: float = f.factor(
        "The average key factor.",
        positive=True,
        high=100,
        expect=[Expect(within=1.2, between=(0.2, 30))],
    )


class Segments(Table):
    """Claim counts of the experience period, and the last review's indication."""

    segment: str = f.segment()
    five_year_claims: float = f.number(
        "Claims of the whole experience period.",
        expect=[
            Expect(
                per="territory_experience.five_year_house_years", within=None, between=(0.003, 0.4)
            )
        ],
    )
    five_year_liability_claims: float = f.number(
        "Those of them that have no deductible.",
        expect=[Expect(per="five_year_claims", within=None, between=(0.001, 0.5))],
    )
    prior_non_hurricane_loss_cost: float = f.cents(
        "The last review's indicated base class loss cost, without hurricane.", positive=True
    )


class ExcessHistory(Table):
    """The long history of reported non-hurricane losses, with their wind and water parts."""

    segment: str = f.segment()
    year: int = f.experience_year()
    losses: float = f.dollars(
        "Reported losses other than hurricane.", positive=True, expect=[Expect(within=4, above=8)]
    )
    wind_losses: float = f.losses("The wind part.", expect=[WIND])
    water_losses: float = f.losses(
        "The water part; blank before it was coded.",
        optional=True,
        expect=[Expect(per="losses", within=5)],
    )


class PurePremiums(Table):
    """Rolling-year pure premiums without wind, which support the selected loss trend."""

    segment: str = f.segment()
    period_end: date = f.period_end()
    pure_premium: float = f.cents("Losses per house year.", positive=True)


class Territories(Table):
    """Each territory's present base class loss cost."""

    segment: str = f.segment()
    territory: str = f.territory()
    present_loss_cost: float = f.cents(
        "The base class loss cost in force.",
        positive=True,
        expect=[Expect(per="non_hurricane_relativity", above=6)],
    )
    non_hurricane_relativity: float = f.factor(
        "The last review's relativity to the state, without hurricane.",
        positive=True,
        high=20,
        expect=[Expect(within=4, between=(0.15, 6))],
    )
    protection_group: str = f.code(
        "Which protection and construction factors apply.", optional=True
    )


class TerritoryExperience(Table):
    """Each territory's latest year, and its loss cost over the experience period."""

    segment: str = f.segment()
    territory: str = f.territory()
    house_years: float = f.number(
        "Earned exposure of the latest year.",
        expect=[Expect(per="five_year_house_years", within=2, between=(0.04, 1))],
    )
    aggregate_loss_costs: float = f.dollars(
        "The latest year's loss costs at the present level.",
        expect=[Expect(per=("house_years", "territories.present_loss_cost"), between=(0.2, 30))],
    )
    amount_of_insurance: float = f.dollars(
        "The latest year's earned amount.",
        expect=[Expect(per="house_years", within=4, between=(3000, 5e6))],
    )
    hurricane_losses: float = f.dollars(
        "Modeled average yearly hurricane losses.",
        expect=[Expect(per="aggregate_loss_costs", within=1e6, above=15, between=(1e-9, 4))],
    )
    five_year_house_years: float = f.number(
        "Earned exposure of the whole period. Blank: from territory_years.", optional=True
    )
    five_year_loss_cost: float = f.losses(
        "The period's non-hurricane base class loss cost. Blank: from territory_years.",
        optional=True,
        places=2,
        expect=[Expect(per="territories.non_hurricane_relativity", volume="five_year_house_years")],
    )


class WaterBackup(Table):
    """Present charges for water back-up, with experience on the base limit's rows."""

    contents_settlement: str = f.name("How contents are valued.", key=True, choices=SETTLEMENTS)
    limit: int = f.whole("The limit in dollars.", key=True, positive=True)
    present_loss_cost: float = f.cents("The charge in force.", positive=True)
    house_years: float = f.number("Earned exposure.", optional=True, positive=True)
    projected_pure_premium: float = f.cents(
        "Losses per house year, with trend and LAE.",
        optional=True,
        positive=True,
        expect=[Expect(per="present_loss_cost", within=None, between=(0.25, 4))],
    )


class WaterBackupTrendSeries(Table):
    """Cost indices and water pure premiums that support the water back-up trend."""

    series: str = f.name("The index or pure premium series.", key=True)
    period_end: date = f.period_end()
    value: float = f.number("The level of the series.", places=2, positive=True)


class KeyFactors(Table):
    """Rating factors by amount of insurance."""

    segment: str = f.segment()
    amount: int = f.whole("The amount of insurance in dollars.", key=True, positive=True)
    factor: float = f.factor("Relative to the base amount.", positive=True, high=100)
    each_additional_thousand: float = f.factor(
        "Added to the factor for each $1,000 above the highest amount.", optional=True, high=1
    )


class ClassFactors(Table):
    """Rating factors by policy form and by number of families."""

    segment: str = f.segment()
    variable: str = f.name("What is rated.", key=True, choices=("form", "families"))
    level: str = f.code("The form, or the number of families.", key=True)
    factor: float = f.factor("Relative to the base class.", places=2, positive=True, high=20)


class ProtectionConstructionFactors(Table):
    """Rating factors by fire protection and construction."""

    segment: str = f.segment()
    protection_group: str = f.code("The territories' protection group.", key=True)
    construction: str = f.name("What the building is made of.", key=True)
    protection_class: str = f.code("The public protection class.", key=True)
    factor: float = f.factor("Relative to the base class.", places=2, positive=True, high=20)


class TerritoryDefinitions(Table):
    """The territory of each county, and of each city that is rated separately."""

    county: str = f.text("The county.", key=True)
    city: str = f.text("The city; blank for the rest of the county.", key=True, optional=True)
    territory: str = f.territory(key=False)
