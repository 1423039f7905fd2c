"""A plan's steps in the words of a rating manual."""

from collections.abc import Iterator

from ratemaking_assets.rating.in_force import Caps
from ratemaking_assets.rating.plan import Algorithm, Step
from ratemaking_assets.schemas.common.rating import (
    CHARGE,
    DISCOUNT,
    EXPOSURE,
    FACTOR,
    FEE,
    MINIMUM,
)

UNITS = {0: "the dollar", 2: "the cent"}


def instructions(algorithm: Algorithm, caps: Caps) -> Iterator[str]:
    yield "Start with the base rate."
    for step in algorithm.steps:
        if text := " ".join(filter(None, [_action(step), _rounding(step.places)])):
            yield text
    if not algorithm.steps or algorithm.steps[-1].places not in (0, 1, 2):
        yield _rounding(2)
    for cap, word in ((caps.maximum_increase, "increase"), (caps.maximum_decrease, "decrease")):
        if cap is not None:
            yield (
                f"Limit the {word} in the policy's total premium, from its premium at present "
                f"rates, to {round(100 * cap, 6):g}%."
            )


def _action(step: Step) -> str:
    names = " and ".join(lookup.title for lookup in step.lookups)
    if step.operation == FACTOR:
        between = ", interpolated between amounts" if step.lookups[0].interpolated else ""
        return f"Multiply by the factor for {names}{between}."
    if step.operation == DISCOUNT:
        what = "discount" if len(step.lookups) == 1 else "sum of the discounts"
        return f"Multiply by 1 less the {what} for {names}."
    if step.operation == CHARGE:
        return f"Add the charge for {names}."
    if step.operation == EXPOSURE:
        return "Multiply by the units of exposure."
    if step.operation == FEE and step.amount:
        return "Add the expense fee."
    if step.operation == MINIMUM and step.amount:
        return "If the result is below the minimum premium, use the minimum."
    return ""


def _rounding(places: int | None) -> str:
    return "" if places is None else f"Round to {UNITS.get(places, f'{places} decimal places')}."
