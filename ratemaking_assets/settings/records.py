"""The settings of a review that may start from records."""

from pydantic import Field

from ratemaking_assets.methods.on_level import Grain
from ratemaking_assets.settings.model import Section, Settings, Share


class RecordSettings(Section):
    maximum_rejected_share: Share = Field(
        0.01, description="The review stops if a larger share of losses or policy rows is rejected."
    )
    rejected_rows: int = Field(
        1000, ge=1, le=500_000, description="How many rejected policy rows, and claims, are listed."
    )
    triangle_years: int = Field(
        10, ge=2, le=90, description="How many accident years a triangle built from claims has."
    )
    parallelogram_grain: Grain = Field(
        "month", description='The parallelogram method counts time by "month" or by "day".'
    )


class SettingsWithRecords(Settings):
    records: RecordSettings = RecordSettings()
