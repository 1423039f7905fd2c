"""Homeowners records, the tables that only records need, and their sums."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import records
from ratemaking_assets.schemas.table import Table


class Policies(records.Policies):
    """A row for each period of coverage in which no rating variable changes."""

    county: str = f.code("The county, as territory_definitions names it.")
    city: str = f.code("The city; it matters only where it is rated apart.", optional=True)
    zip_code: str = f.code("Needed with damage_ratios.", width=5, optional=True)
    form: str = f.code("The policy form, where the segment is rated by it.", optional=True)
    families: str = f.code("How many families, where the segment is rated by it.", optional=True)
    construction: str = f.name("What the building is made of.")
    protection_class: str = f.code("The public protection class.")
    amount_of_insurance: float = f.dollars(
        "The limit on the building for owners, and otherwise on contents.", positive=True, high=1e9
    )
    deductible: float = f.dollars("The property deductible.", high=1e9, coded=True)
    wind_deductible: float = f.dollars(
        "For wind and hail, if it differs.", optional=True, high=1e9, coded=True
    )
    wind_deductible_share: float = f.share(
        "The same, as a share of the amount of insurance.", optional=True, high=0.5, coded=True
    )
    hurricane_deductible: float = f.dollars(
        "For hurricanes, if it differs from wind's.", optional=True, high=1e9, coded=True
    )
    hurricane_deductible_share: float = f.share(
        "The same, as a share of the amount of insurance.", optional=True, high=0.5, coded=True
    )


class Claims(records.Claims):
    """A row for each transaction on a claim. Incurred losses are paid + reserved − recovered."""

    cause: str = f.name("The cause of loss, such as fire, wind, water, liability or hurricane.")


class DamageRatios(Table):
    """A catastrophe model's mean yearly hurricane damage, net of the base deductible."""

    zip_code: str = f.code("The ZIP code.", key=True, width=5)
    construction: str = f.name("What the building is made of.", key=True)
    dwelling_type: str = f.name(
        "One of those in hurricane.dwelling_weights, where the model tells them apart.",
        key=True,
        optional=True,
    )
    coverage: str = f.name("One of those in hurricane.coverage_weights.", key=True)
    damage_ratio: float = f.share("Losses per dollar of the coverage's limit.", places=6, high=0.2)


class TerritoryCoverageWeights(Table):
    """Coverage weights that differ by territory. They replace those of the settings there."""

    segment: str = f.segment()
    territory: str = f.territory()
    coverage: str = f.name("A coverage in damage_ratios.", key=True)
    weight: float = f.ratio("The coverage's limit over the amount of insurance.", high=100)


class PriorLossCosts(Table):
    """What the last review indicated, where `segments` comes from records."""

    segment: str = f.segment()
    prior_non_hurricane_loss_cost: float = f.cents(
        "The last review's indicated base class loss cost, without hurricane.", positive=True
    )


class RecordExperience(Table):
    segment: str = f.segment()
    territory: str = f.territory(optional=True)
    year: int = f.experience_year()
    house_years: float = f.number("Earned exposure.", places=1)
    base_loss_costs: float = f.dollars("That exposure at the present base class loss cost.")
    aggregate_loss_costs: float = f.dollars("That exposure rated at the present level.")
    key_factor_years: float = f.number("That exposure times its key factors.", places=1)
    amount_of_insurance: float = f.dollars("The earned amount.")
    hurricane_losses: float = f.dollars("Modeled average yearly hurricane losses.")
    claims: int = f.whole("Claims with losses at the base deductible.")
    liability_claims: int = f.whole("Those of them that have no deductible.")
    reported_losses: float = f.dollars("Incurred losses as reported.", low=-f.LARGEST)
    reported_wind_losses: float = f.dollars("The wind part.", low=-f.LARGEST)
    reported_water_losses: float = f.dollars("The water part.", low=-f.LARGEST)
    losses: float = f.dollars("Incurred losses at the base deductible.", low=-f.LARGEST)
    wind_losses: float = f.dollars("The wind part of those.", low=-f.LARGEST)
    water_losses: float = f.dollars("The water part of those.", low=-f.LARGEST)
