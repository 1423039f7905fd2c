"""The key columns that the rate review's tables share."""

from typing import Any

from ratemaking_assets.schemas import fields as f

REPORTED, PAID, ALAE, CLAIMS = MEASURES = ("reported", "paid", "alae", "claims")
FREQUENCY, SEVERITY, PURE_PREMIUM, AVERAGE_PREMIUM = SERIES = (
    "frequency",
    "severity",
    "pure_premium",
    "average_premium",
)


def component() -> Any:
    description = "A part of the losses that develops on its own, such as medical."
    return f.name(description, key=True, optional=True)


def measure(*, optional: bool = False) -> Any:
    description = "What develops; blank is reported." if optional else "What develops."
    return f.name(description, key=True, choices=MEASURES, optional=optional)


def age(*, across: bool = False) -> Any:
    return f.whole("Months from the start of the year.", key=True, across=across, high=1200)


def peril(*, totals: tuple[str, ...] = ()) -> Any:
    return f.name("The peril, such as hurricane or hail.", key=True, totals=totals)
