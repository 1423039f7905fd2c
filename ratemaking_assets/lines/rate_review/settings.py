"""The settings of a rate review."""

from pydantic import Field

from ratemaking_assets.settings.model import BySegment, ExpenseSettings, Name, Positive, Section
from ratemaking_assets.settings.records import SettingsWithRecords


class Expenses(ExpenseSettings):
    group: BySegment[Name] = Field(
        BySegment[Name]({}), description="The group in `expenses` that gives each segment's LAE."
    )


class Credibility(Section):
    full_claims: BySegment[Positive] = Field(description="The claims for full credibility.")


class RateReviewSettings(SettingsWithRecords):
    kind: Name = Field("rate_review", description="Makes this folder a rate review.")
    expenses: Expenses = Expenses()
    credibility: Credibility
