"""How a personal auto review carries into the next."""

from functools import partial

import polars as pl

from ratemaking_assets.lines.common.roll_forward import (
    Carried,
    Plan,
    Roll,
    continued,
    kept,
    long_history,
    overlapping,
    renewed,
    with_filed,
)
from ratemaking_assets.lines.personal_auto.settings import auto_settings
from ratemaking_assets.methods.rounding import round_half_away
from ratemaking_assets.schemas.personal_auto import keys as k

SEGMENT, FILED = pl.col("segment"), pl.col("filed_loss_cost")


def territory_experience(roll: Roll, table: str) -> Carried:
    """Physical damage loss costs are stated for the base model year, which may change."""
    model_year, years = auto_settings(roll.last).model_year, _model_years(roll)
    note = (
        "Fill in the new figures. Physical damage loss costs are those of the model year "
        f"{model_year.filed_base + years}, the new model_year.filed_base."
    )
    blank = Carried(renewed(roll, table).rows, note)
    return with_filed(roll, blank, table, _filed(roll), present_loss_cost="filed_loss_cost")


def present_loss_costs(roll: Roll, table: str) -> Carried:
    filed = _filed(roll)
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="filed_loss_cost")


def uninsured_loss_costs(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("uninsured_tiers")
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="filed_loss_cost")


def tiers(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("uninsured_tiers")
    return with_filed(roll, renewed(roll, table), table, filed, present_loss_cost="filed_loss_cost")


def underinsured_loss_costs(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("motorist_prices").filter(SEGMENT == k.UNDERINSURED)
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="loss_cost")


def added_benefits(roll: Roll, table: str) -> Carried:
    filed = roll.last.table("added_benefit_loss_costs").filter(
        pl.col("tort") != k.LIMITED, pl.col("cars") == k.SINGLE_CAR
    )
    return with_filed(roll, kept(roll, table), table, filed, present_loss_cost="filed_loss_cost")


def increased_limits(roll: Roll, table: str) -> Carried:
    filed = roll.last.table(table)
    return with_filed(roll, kept(roll, table), table, filed, present_factor="filed_factor")


def layer_factors(roll: Roll, table: str) -> Carried:
    return kept(roll, table, "Remove them to have the model price those limits again.")


def car_prices(roll: Roll, table: str) -> Carried:
    return Carried(continued(roll, table).rows, "Kept. Revise the forecasts, and extend them.")


def vehicle_ages(roll: Roll, table: str) -> Carried:
    is_earned, end = pl.col("basis") == k.EARNED, pl.col("period_end")
    written = roll.last.table(table).filter(~is_earned)
    last_year = written.filter(end.dt.year() == end.max().dt.year()).drop("share")
    later = [last_year.with_columns(end.dt.offset_by(f"{n + 1}y")) for n in range(roll.years)]
    rows = pl.concat([renewed(roll, table).rows.filter(is_earned), written, *later], how="diagonal")
    return Carried(rows, "Fill in the new earned shares. Revise the forecasts, and extend them.")


def filed_settings(roll: Roll) -> dict[str, object]:
    settings = auto_settings(roll.last)
    moved: dict[str, object] = {
        "model_year.present_base": settings.model_year.filed_base,
        "model_year.filed_base": settings.model_year.filed_base + _model_years(roll),
    }
    for factor in roll.last.table("first_party_indications")["selected_factor"].drop_nulls():
        moved["first_party_benefits.present_added_medical_factor"] = factor
    return moved


def _filed(roll: Roll) -> pl.DataFrame:
    """The filed base class loss costs, with physical damage at the next base model year."""
    growth = auto_settings(roll.last).model_year.annual_factor ** _model_years(roll)
    factor = pl.when(SEGMENT.is_in(k.PHYSICAL_DAMAGE)).then(round_half_away(pl.lit(growth), 2))
    filed = round_half_away(FILED * factor.otherwise(1), 0)
    return roll.last.table("base_loss_costs").with_columns(filed)


def _model_years(roll: Roll) -> int:
    """The number of model years that start between the two effective dates."""
    settings = auto_settings(roll.last)
    old = settings.effective_date
    return settings.model_year.on(roll.moved(old)) - settings.model_year.on(old)


PLAN = Plan(
    {
        "experience": partial(overlapping, keeping=["exposures"]),
        "territory_experience": territory_experience,
        "tiers": tiers,
        "present_underinsured_loss_costs": underinsured_loss_costs,
        "added_benefits": added_benefits,
        "increased_limits": increased_limits,
        "underinsured_layer_factors": layer_factors,
        "deductibles": partial(renewed, keeping=["relativity"]),
        "model_years": partial(renewed, keeping=["relativity"]),
        "excess_history": long_history,
        "trend_data": continued,
        "regional_trend_data": continued,
        "car_prices": car_prices,
        "vehicle_ages": vehicle_ages,
        "present_loss_costs": present_loss_costs,
        "present_uninsured_loss_costs": uninsured_loss_costs,
        "class_factors": kept,
        "deductible_factors": kept,
        "territory_wind_ratios": kept,
        "rate_changes": kept,
        "symbols": kept,
        "symbol_rules": kept,
        "territories": kept,
    },
    settings=filed_settings,
)
