"""Uninsured and underinsured motorists exhibits."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.personal_auto import keys as k
from ratemaking_assets.schemas.table import Table


class MultiCarOffsets(Table):
    tier: str = k.tier()
    single_car_share: float = f.share("The share of cars on single car policies.")
    average_discount_factor: float = f.factor("The average multi-car discount factor.")
    offset_factor: float = f.factor("Converts an average loss cost to a single car loss cost.")


class UninsuredTiers(Table):
    tier: str = k.tier(totals=(TOTAL,))
    exposures: float = f.number("Earned car years of the latest year.")
    experience_loss_cost: float = f.losses("Basic limit losses and LAE per car year.", places=2)
    discount_factor: float = f.factor("The average factor of all discounts.")
    single_car_loss_cost: float = f.losses("The loss cost before discounts.", places=2)
    experience_relativity: float = f.factor("Relative to statewide.", low=-f.LARGEST)
    claims: float = f.number("The claim count of the experience period.")
    credibility: float = f.share("Tier credibility.", places=1)
    single_car_provision: float = f.cents("Present loss costs per car year, before discounts.")
    present_relativity: float = f.factor("The present provision relative to statewide.")
    weighted_loss_cost: float = f.cents("The credibility-weighted loss cost.")
    relativity: float = f.factor("The weighted loss cost relative to statewide.")
    filed_provision: float = f.cents("Filed loss costs per car year, before discounts.")
    change: float = f.change("The tier's filed change.", places=4)
    present_loss_cost: float = f.cents("The present basic limit, single car loss cost.")
    filed_loss_cost: float = f.cents("The filed basic limit, single car loss cost.", positive=True)


class UnderinsuredBases(Table):
    tier: str = k.tier()
    average_loss_cost: float = f.cents("The average filed base class bodily injury loss cost.")
    class_factor: float = f.factor("The average class factor.", places=5)
    base_loss_cost: float = f.cents("The average bodily injury loss cost at basic limits.")


class UnderinsuredLayers(Table):
    tier: str = k.tier()
    limit: str = k.limit()
    at_fault_limit: str = f.code("The at-fault driver's bodily injury limit.", key=True)
    claim_share: float = f.share("The share of claims against drivers with that limit.")
    combined_limit: str = f.code("The sum of the two limits.")
    bodily_injury_factor: float = f.factor("The filed factor of the at-fault limit.", places=2)
    at_fault_factor: float = f.factor("The uninsured motorists factor of that limit.")
    combined_factor: float = f.factor("The uninsured motorists factor of the combined limit.")
    interpolated: bool = f.flag("Whether either factor is interpolated.")
    layer_factor: float = f.factor(
        "The combined limit's cost relative to the at-fault limit's.", low=1
    )
    combined_loss_cost: float = f.cents("The loss cost up to the combined limit.")
    at_fault_loss_cost: float = f.cents("The part that the at-fault driver's insurer pays.")
    layer_loss_cost: float = f.cents("The part that underinsured motorists coverage pays.")


class UnderinsuredModel(Table):
    tier: str = k.tier()
    limit: str = k.limit()
    source: str = f.name(
        "Modeled from the layers, with interpolated factors, or implied by a supplied factor.",
        choices=("modeled", "interpolated", "implied"),
    )
    layer_loss_cost: float = f.cents("The layer's average loss cost, if all drivers were insured.")
    insured_share: float = f.share("The share of at-fault drivers who are insured.")
    loss_cost: float = f.cents("The average loss cost per car.")


class MotoristLimitCosts(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    limit: str = k.limit()
    car_count: int = f.whole(
        "The number of cars whose limits are stacked.", key=True, across=True, low=1
    )
    stacked_limit: str = f.code("The limit times the number of cars.")
    present_loss_cost: float = f.cents(
        "The present loss cost; uninsured motorists only.", optional=True
    )
    filed_loss_cost: float = f.cents("The filed loss cost per car.")


class StackedPolicyLossCosts(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    limit: str = k.limit()
    car_count: int = f.whole("The number of cars on the policy.", key=True, across=True, low=1)
    present_before_discount: float = f.cents(
        "The present loss cost; uninsured motorists only.", optional=True
    )
    present_after_discount: float = f.cents("The same, with the multi-car discount.", optional=True)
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
    present_loss_cost: float = f.cents("The present full tort loss cost of the whole limit.")
    loss_cost: float = f.cents(
        "The filed full tort loss cost of the whole limit.", label="Filed loss cost"
    )


class MotoristPage(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit: str = k.limit()


class MotoristLossCosts(MotoristPage):
    cars: str = k.cars(across=True)
    present_loss_cost: float = f.cents("The present loss cost, or increment to the basic limit.")
    filed_loss_cost: float = f.cents("The filed loss cost, or increment to the basic limit.")


class MotoristLimitChanges(MotoristPage):
    present_average: float = f.cents("The average of the present single car and multi-car figures.")
    filed_average: float = f.cents("The average of the filed single car and multi-car figures.")
    present_total: float = f.cents("The present average for the whole limit.", positive=True)
    filed_total: float = f.cents("The filed average for the whole limit.")
    change: float = f.change("The filed change at this limit.")


class MotoristAverages(Table):
    segment: str = f.segment()
    tier: str = k.tier()
    tort: str = k.tort()
    stacking: str = k.stacking()
    limit_type: str = f.name(
        "Split or single limits.",
        key=True,
        choices=(k.SPLIT, k.SINGLE),
        totals=(TOTAL,),
        across=True,
    )
    car_months: float = f.number("Written car months.")
    present_loss_cost: float = f.cents("The average present loss cost over the limits written.")
    filed_loss_cost: float = f.cents("The average filed loss cost over the limits written.")
    change: float = f.change("The filed change.")


class MotoristChanges(Table):
    segment: str = f.segment()
    basis: str = f.name(
        "The basic limit, or the limits written.",
        key=True,
        choices=(k.BASIC_LIMITS, k.TOTAL_LIMITS),
    )
    tier: str = k.tier(totals=(TOTAL,))
    tort: str = k.tort(totals=(TOTAL,))
    stacking: str = k.stacking(totals=(TOTAL,), across=True)
    exposures: float = f.number("Earned car years, split by stacking in proportion to car months.")
    present_loss_cost: float = f.cents("The average present loss cost.")
    filed_loss_cost: float = f.cents("The average filed loss cost.")
    change: float = f.change("The filed change.")
