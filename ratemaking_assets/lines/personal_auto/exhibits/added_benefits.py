"""The loss costs of first party benefits above the basic medical limit."""

from ratemaking_assets.formulas import Rounded, Rows, crossed, round_to, rows_of, setting
from ratemaking_assets.graph import exhibit
from ratemaking_assets.lines.personal_auto.exhibits.loss_costs import FILED, STAGE
from ratemaking_assets.lines.personal_auto.exhibits.tort import LOSS_COSTS
from ratemaking_assets.lines.personal_auto.inputs.tables import every
from ratemaking_assets.lines.personal_auto.settings import PersonalAutoSettings
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.personal_auto.exhibits import territories as schemas


@exhibit(
    schemas.AddedMedicalLossCosts,
    stage=STAGE,
    title="First party benefits loss costs with added medical",
    printed_as="A4",
    headline=FILED.mean(),
    rates=LOSS_COSTS,
)
def added_medical_loss_costs(
    filed_loss_costs: Rows, first_party_indications: Rows, settings: PersonalAutoSettings
) -> Rows:
    """Each territory's first party benefits loss cost at the added medical limit."""
    if not settings.first_party_benefits:
        return rows_of(schemas.AddedMedicalLossCosts.no_rows())
    basic = filed_loss_costs.where(segment=k.FIRST_PARTY)
    rows = rows_of(basic.distinct("territory", "tort"))
    present_factor = setting(settings, "first_party_benefits.present_added_medical_factor")
    rows.present_loss_cost = round_to(basic.present_loss_cost * present_factor, 0)
    filed_factor = first_party_indications.where(layer=k.ADDED_MEDICAL).selected_factor
    rows.filed_loss_cost = round_to(basic.filed_loss_cost * filed_factor, 0)
    return rows


@exhibit(
    schemas.AddedBenefitLossCosts,
    stage=STAGE,
    title="Loss costs of added first party benefits",
    printed_as="A",
    headline=FILED.mean(),
    rates=LOSS_COSTS,
)
def added_benefit_loss_costs(
    added_benefits: Rows,
    first_party_indications: Rows,
    settings: PersonalAutoSettings,
    rounded: Rounded,
) -> Rows:
    """The statewide charges for first party benefits above added medical."""
    if not settings.first_party_benefits:
        return rows_of(schemas.AddedBenefitLossCosts.no_rows())
    rows = benefit_options(added_benefits, settings)
    present = added_benefits.present_loss_cost
    change = first_party_indications.where(layer=k.EXCESS).excess_change
    for cost, charge in zip(LOSS_COSTS, (present, rounded(present * (1 + change), 2)), strict=True):
        rows[cost] = round_to(rounded(charge * rows.tort_factor, 2) * rows.cars_factor, 2)
    return rows


def benefit_options(added_benefits: Rows, settings: PersonalAutoSettings) -> Rows:
    """Each benefit by `tort` and `cars`, with its `tort_factor` and `cars_factor`."""
    tort = settings.tort_options([k.FIRST_PARTY])["tort"]
    rows = crossed(added_benefits, every(tort=tort, cars=k.CARS))
    rows.tort_factor = rows.cars_factor = 1
    limited = rows.where(tort=k.LIMITED, called="limited tort")
    multi_car = rows.where(cars=k.MULTI_CAR, called="multi-car")
    limited.tort_factor = setting(settings, "tort.limited_factor")
    multi_car.cars_factor = setting(settings, "first_party_benefits.multi_car_factor")
    return rows
