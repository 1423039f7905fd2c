"""The weights of the years of experience."""

from ratemaking_assets.formulas import Formula, Rows, setting, when, worded
from ratemaking_assets.settings.model import Settings


def year_weight(rows: Rows, settings: Settings, last_year: int | None = None) -> Formula:
    """The weight of each row's `year`. The weights end with the review's year, or `last_year`."""
    from_the_end = rows.year - (last_year or settings.review_date.year) - 1
    return setting(settings, "experience.year_weights", from_the_end)


def if_weighted(volume: Formula, weight: Formula) -> Formula:
    """The volume that earns credibility: a year of weight 0 is not part of the experience."""
    return worded(when(weight > 0, volume, 0), "{v} where {w} is above 0", v=volume, w=weight)
