"""Exhibits that the lines have in common."""

from datetime import date
from typing import Any

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class LaeRatios(Table):
    group: str = f.name("The expense group.", key=True)
    year: int = f.experience_year()
    losses: float = f.dollars("Losses of the year.")
    lae: float = f.dollars("Loss adjustment expense of the year.")
    ratio: float = f.ratio("Expense per dollar of losses.", high=1)


class LaeFactors(Table):
    group: str = f.name("The expense group.", key=True)
    average_ratio: float = f.ratio("The average of the yearly ratios.")
    selected_ratio: float = f.ratio("The selected ratio, or else the average.")
    factor: float = f.factor("Loads losses for adjustment expense.", low=1)


class LinkRatios(Table):
    segment: str = f.segment()
    accident_year: int = f.experience_year()
    age: int = f.whole("The age in months that the link starts from.", key=True, across=True)
    next_age: int = f.whole("The age in months that the link ends at.")
    losses: float = f.dollars("Losses at this age.", low=-f.LARGEST)
    next_losses: float = f.dollars("Losses at the next age.", low=-f.LARGEST)
    excluded: float = f.number("1 where the link is left out of the selected ratio.", high=1)
    link_ratio: float = f.factor(
        "Growth to the next age; blank from losses of 0 or less.", optional=True, low=-f.LARGEST
    )
    counted: float = f.number("1 where the link is in the indicated average.", high=1)


class PriorLinkRatios(Table):
    """The link ratios that the prior review selected. They are shown, and enter no result."""

    segment: str = f.segment()
    age: int = f.whole("The age in months that the link starts from.", key=True)
    link_ratio: float = f.factor("The selected link ratio.", positive=True, high=1000)


def _average(description: str, label: str) -> Any:
    return f.factor(description, label=label, optional=True, low=-f.LARGEST)


class LinkRatioAverages(Table):
    segment: str = f.segment()
    age: int = f.whole("The age in months that the link starts from.", key=True)
    latest_3: float = _average("The simple average of the latest 3 links.", "3-year average")
    latest_5: float = _average("The simple average of the latest 5 links.", "5-year average")
    all_years: float = _average("The simple average of all links.", "All-year average")
    volume_weighted: float = _average("All links, weighted by losses.", "Volume-weighted")
    excluding_high_low: float = _average(
        "The simple average without the highest and the lowest.", "Excluding high and low"
    )
    prior: float = _average("The prior review's selection.", "Prior selection")
    selected: float = _average("This review's selection.", "Selected")


class DevelopmentFactors(Table):
    segment: str = f.segment()
    age: int = f.whole("Months from the start of the accident year.", key=True)
    average: float = f.factor("The average link ratio.", optional=True, low=-f.LARGEST)
    indicated: float = f.factor(
        "The average without the excluded links.", optional=True, low=-f.LARGEST
    )
    selected: float = f.factor("The selected link ratio; blank at the last age.", optional=True)
    tail_factor: float = f.factor("Development beyond the last age.", positive=True)
    to_ultimate: float = f.factor("The cumulative factor from this age to ultimate.", positive=True)
    note: str = f.text("Links that the average leaves out, and why.", optional=True)


class CostIndices(Table):
    index: str = f.name("The cost index.", key=True)
    period_end: date = f.period_end()
    value: float = f.number("The blend of the index's series.", places=3, positive=True)
    fitted_value: float = f.number("The exponential curve through the values.", places=3)


class CurrentCostFactors(Table):
    index: str = f.name("The cost index.", key=True)
    year: int = f.experience_year()
    average_index: float = f.number("The year's average level.", places=3, positive=True)
    latest_index: float = f.number("The level in the latest quarter.", places=3, positive=True)
    factor: float = f.factor("Takes the year's costs to the latest quarter.")


class LossProjectionFactors(Table):
    index: str = f.name("The cost index.", key=True)
    annual_change: float = f.change("The fitted annual change in costs.")
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")
    months: float = f.number("From the latest quarter to the future accident date.", places=1)
    factor: float = f.factor("Takes current costs to the future accident date.")


class Summary(Table):
    segment: str = f.segment(totals=(TOTAL,))
    aggregate_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    indicated_change: float = f.change("The change that the experience indicates.")
    filed_change: float = f.change("The change that is filed.")
