"""The exhibits that bring premium and losses to current levels, and trend them."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.rate_review import keys
from ratemaking_assets.schemas.table import Table

ANY = -f.LARGEST


class Levels(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    group: int = f.whole("The groups in order of time.", key=True)
    written_from: date = f.day("The last change for policies written after it.", optional=True)
    earned_from: date = f.day("The last change for all policies in force.", optional=True)
    share: float = f.share("The group's part of the year's earned exposure.", places=4)
    level: float = f.factor("The cumulative level of the group.", places=4, positive=True)


class RateLevels(Levels):
    pass


class BenefitLevels(Levels):
    component: str = keys.component()


class BenefitEffects(Table):
    segment: str = f.segment()
    component: str = keys.component()
    effective_date: date = f.day("The day of the changes.", key=True)
    applies_to: str = f.name("What they apply to.", key=True, choices=("accidents", "policies"))
    change: float = f.change("Their combined effect on losses.", places=4)


class BenefitFactors(Table):
    segment: str = f.segment()
    component: str = keys.component()
    year: int = f.experience_year()
    average_level: float = f.factor("The year's average benefit level.", places=4)
    future_level: float = f.factor("The level after all changes.", places=4)
    benefit_factor: float = f.factor("Brings the year's losses to that level.", places=4)


class OnLevelPremiums(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    method: str = f.name("How the factor is found.")
    earned_premium: float = f.dollars("Premium earned, as charged.")
    average_level: float = f.factor("The year's average rate level.", places=4, optional=True)
    current_level: float = f.factor("The rate level after all changes.", places=4, optional=True)
    on_level_factor: float = f.factor("Brings premium to current rates.", places=4, positive=True)
    loss_cost_multiplier: float = f.factor("Turns loss costs into rates.", optional=True)
    on_level_premium: float = f.dollars("Earned premium at current rates.", positive=True)


class TrendPoints(Table):
    segment: str = f.segment()
    series: str = f.name("What is fitted.", key=True, choices=keys.SERIES)
    period_end: date = f.period_end()
    source: str = f.name("Where the point comes from.", choices=("experience", "trend_data"))
    value: float = f.number(
        "Frequency per 1,000 exposures, or dollars. Blank unless above 0.", places=2, optional=True
    )
    fitted_value: float = f.number("The curve that indicates the trend.", places=2, optional=True)


class TrendFits(Table):
    segment: str = f.segment()
    series: str = f.name("What is fitted.", key=True, choices=keys.SERIES)
    points: int = f.whole("The number of latest points.", key=True)
    used: bool = f.flag("Whether this fit indicates the trend.")
    annual_change: float = f.change("The annual change of the exponential curve.")
    r_squared: float = f.share("The share of the variance in the logs that the fit explains.")
    standard_error: float = f.ratio("The standard error of the annual change.", places=4)


class PremiumTrends(Table):
    segment: str = f.segment()
    fitted_trend: float = f.change("The fit to average premium at current rates.", optional=True)
    premium_trend: float = f.change("The selected historical trend.")
    prospective_premium_trend: float = f.change("The selected trend for the future.")
    average_exposure_change: float = f.change("The mean of the years' changes.", optional=True)
    exposure_trend: float = f.change("The selected inflation in the exposure base.", optional=True)
    latest_modification: float = f.factor("The latest year's average modification.", optional=True)
    expected_modification: float = f.factor("The selected future modification.", optional=True)


class LossTrends(Table):
    segment: str = f.segment()
    fitted_frequency: float = f.change("The fitted frequency trend.", optional=True)
    frequency_trend: float = f.change("The selected frequency trend.", optional=True)
    fitted_severity: float = f.change("The fitted severity trend.", optional=True)
    severity_trend: float = f.change("The selected severity trend.", optional=True)
    indicated_trend: float = f.change("The two combined, or the pure premium fit.", optional=True)
    loss_trend: float = f.change("The selected historical trend.")
    prospective_loss_trend: float = f.change("The selected trend for the future.")
    net_trend: float = f.change("The prospective trend in the loss ratio.", places=4)


class LossTrendFactors(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    historical_years: float = f.number("The years of historical trend.", places=3, low=ANY)
    historical_factor: float = f.factor("Trend over those years.", places=4)
    prospective_years: float = f.number("From then to the future accident date.", places=3, low=ANY)
    prospective_factor: float = f.factor("Trend over those years.", places=4)
    trend_factor: float = f.factor("Brings the year's losses to the future period.", places=4)


class ProjectedPremiums(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    on_level_premium: float = f.dollars("Earned premium at current rates.", optional=True)
    historical_factor: float = f.factor("The first step of the trend.", places=4, optional=True)
    prospective_years: float = f.number("The years of the second step.", places=3, low=ANY)
    prospective_factor: float = f.factor("The second step of the trend.", places=4)
    exposure_factor: float = f.factor("Inflation in the exposure base.", places=4, optional=True)
    modification_factor: float = f.factor("To the future modification.", places=4, optional=True)
    projected_premium: float = f.dollars("At current rates, in the future period.", optional=True)
    projected_exposure: float = f.number("Exposure, with its inflation.", optional=True)
    average_premium: float = f.cents("Projected premium per exposure.", optional=True)
