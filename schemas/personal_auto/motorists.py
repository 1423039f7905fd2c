"""Uninsured and underinsured motorists exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class MultiCarOffsets(Table):
    tier: str = k.tier()
    single_car_share: float = f.share("The share of cars that are alone on their policy.")
    average_discount_factor: float = f.factor("The mean effect of the multi-car discount.")
    offset_factor: float = f.factor("Takes a mean loss cost to a single car's.")


class UninsuredTiers(Table):
    tier: str = k.tier(totals=(TOTAL,))
    exposures: float = f.number("Earned car years of the latest year.")
    experience_loss_cost: float = f.cents("Basic limit losses and expense per car year.")
    discount_factor: float = f.factor("The mean effect of all discounts.")
    single_car_loss_cost: float = f.cents("The loss cost before discounts.")
    experience_relativity: float = f.factor("That over the state's.")
    claims: float = f.number("The claims behind the loss cost.")
    credibility: float = f.share("The weight on the tier's own loss cost.", places=1)
    single_car_provision: float = f.cents("Present loss costs per car year, before discounts.")
    present_relativity: float = f.factor("That over the state's.")
    weighted_loss_cost: float = f.cents("The credibility-weighted loss cost.")
    relativity: float = f.factor("That over the state's.")
    filed_provision: float = f.cents("Filed loss costs per car year, before discounts.")
    change: float = f.change("The tier's filed change.", places=4)
    present_loss_cost: float = f.cents("The basic limit, single car loss cost in force.")
    filed_loss_cost: float = f.cents("The one that is filed.", positive=True)


class UnderinsuredBases(Table):
    tier: str = k.tier()
    average_loss_cost: float = f.cents("The mean filed base class bodily injury loss cost.")
    class_factor: float = f.factor("The mean loss cost over the base class's.", places=5)
    base_loss_cost: float = f.cents("The mean bodily injury loss cost at basic limits.")


class UnderinsuredLayers(Table):
    tier: str = k.tier()
    limit: str = k.limit()
    at_fault_limit: str = f.code("The at-fault driver's bodily injury limit.", key=True)
    claim_share: float = f.share("The share of claims against drivers with that limit.")
    combined_limit: str = f.code("The sum of the two limits.")
    bodily_injury_factor: float = f.factor("The filed factor of the at-fault limit.", places=2)
    at_fault_factor: float = f.factor("The uninsured motorists factor of that limit.")
    combined_factor: float = f.factor("The uninsured motorists factor of the combined limit.")
    interpolated: bool = f.flag("Whether one of those two had to be interpolated.")
    layer_factor: float = f.factor("The combined limit's cost over the at-fault limit's.", low=1)
    combined_loss_cost: float = f.cents("The cost of losses up to the combined limit.")
    at_fault_loss_cost: float = f.cents("The part that the at-fault driver's insurer bears.")
    layer_loss_cost: float = f.cents("The rest, which this coverage bears.")


class UnderinsuredModel(Table):
    tier: str = k.tier()
    limit: str = k.limit()
    source: str = f.name(
        "Where the layer's cost comes from.", choices=("modeled", "interpolated", "implied")
    )
    layer_loss_cost: float = f.cents("The layer's mean cost, if all drivers were insured.")
    insured_share: float = f.share("The share of at-fault drivers who are insured.")
    loss_cost: float = f.cents("The mean loss cost per car.")


class MotoristLimitCosts(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    limit: str = k.limit()
    car_count: int = f.whole("The cars whose limits add up.", key=True, across=True, low=1)
    stacked_limit: str = f.code("The limit that they have together.")
    present_loss_cost: float = f.cents("In force; uninsured motorists only.", optional=True)
    filed_loss_cost: float = f.cents("The cost per car at the filed level.")


class StackedPolicyLossCosts(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    limit: str = k.limit()
    car_count: int = f.whole("The cars on the policy.", key=True, low=1)
    present_before_discount: float = f.cents("In force; uninsured motorists only.", optional=True)
    present_after_discount: float = f.cents("The same, for several cars.", optional=True)
    before_discount: float = f.cents("The filed loss cost per car.", label="Filed before discount")
    after_discount: float = f.cents(
        "The same, with the multi-car discount.", optional=True, label="Filed after discount"
    )


class MotoristPrices(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    stacking: str = k.stacking()
    limit: str = k.limit()
    cars: str = k.cars(across=True)
    present_loss_cost: float = f.cents("The full tort loss cost of the whole limit, in force.")
    loss_cost: float = f.cents("The one that is filed.", label="Filed loss cost")


class MotoristPage(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit: str = k.limit()


class MotoristLossCosts(MotoristPage):
    cars: str = k.cars(across=True)
    present_loss_cost: float = f.cents("The loss cost in force, or the increment over basic.")
    filed_loss_cost: float = f.cents("The one that is filed.")


class MotoristLimitChanges(MotoristPage):
    present_average: float = f.cents("The mean of the single and multi-car figures in force.")
    filed_average: float = f.cents("The mean of the filed ones.")
    present_total: float = f.cents("The present mean for the whole limit.", positive=True)
    filed_total: float = f.cents("The filed mean for the whole limit.")
    change: float = f.change("The filed change at this limit.")


class MotoristAverages(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit_type: str = f.name(
        "The kind of limit.", key=True, choices=(k.SPLIT, k.SINGLE), totals=(TOTAL,)
    )
    car_months: float = f.number("Written car months.")
    present_loss_cost: float = f.cents("The mean loss cost in force over the limits bought.")
    filed_loss_cost: float = f.cents("The mean filed loss cost.")
    change: float = f.change("The filed change.")


class MotoristChanges(Table):
    segment: str = f.segment()
    basis: str = f.name(
        "The basic limit, or the limits bought.", key=True, choices=(k.BASIC_LIMITS, k.TOTAL_LIMITS)
    )
    tier: str = k.tier(totals=(TOTAL,))
    tort: str = k.tort(totals=(TOTAL,))
    stacking: str = k.stacking(totals=(TOTAL,))
    exposures: float = f.number("Earned car years, split by stacking on written car months.")
    present_loss_cost: float = f.cents("The mean loss cost in force.")
    filed_loss_cost: float = f.cents("The mean filed loss cost.")
    change: float = f.change("The filed change.")
