"""The `[filing]` section: who files, and under what numbers. It changes no figure."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from ratemaking_assets.settings.section import ANY_SPELLING, Section

OPEN_ITEMS = ("company", "naic_code", "actuary", "peer_reviewer")
Words = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=300)]


def _as_code(value: object) -> object:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _as_list(value: object) -> object:
    if isinstance(value, Mapping):
        return [f"{peril}: {model}" for peril, model in value.items()]
    return [value] if isinstance(value, str) else value


Code = Annotated[Words, BeforeValidator(_as_code)]


class FilingSettings(Section):
    company: Words | None = Field(None, description="The company or organization that files.")
    naic_code: Code | None = Field(None, description="Its NAIC company code.")
    actuary: Words | None = Field(None, description="The responsible actuary, with credentials.")
    peer_reviewer: Words | None = Field(None, description="The actuary who reviewed the work.")
    company_tracking_number: Code | None = Field(None, description="The filer's own reference.")
    serff_tracking_number: Code | None = Field(None, description="The SERFF tracking number.")
    state_tracking_number: Code | None = Field(None, description="The state's tracking number.")
    catastrophe_models: Annotated[list[Words] | None, BeforeValidator(_as_list)] = Field(
        None, description="The vendor, name and version of each catastrophe model used."
    )
    purpose: Annotated[Literal["filed", "information"] | None, ANY_SPELLING] = Field(
        None, description='"filed" (the default), or "information" if the review revises nothing.'
    )

    def open_items(self, *, uses_catastrophe_model: bool) -> list[str]:
        """The settings that the filing edition shows as not provided."""
        names = [*OPEN_ITEMS, *["catastrophe_models"] * uses_catastrophe_model]
        numbers = self.company_tracking_number, self.serff_tracking_number
        if self.purpose != "information" and not any([*numbers, self.state_tracking_number]):
            names.append("company_tracking_number")
        return [name for name in names if not getattr(self, name)]
