"""Settings against what is likely for the review's date, and for its other inputs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import wraps
from typing import Any

import polars as pl

from ratemaking_assets.checks.places import shown
from ratemaking_assets.checks.results import Cell, Check, ReviewWarning, Scan
from ratemaking_assets.graph.declarations import SETTINGS, WarningCheck
from ratemaking_assets.methods.periods import month_end
from ratemaking_assets.problems import Problem
from ratemaking_assets.readers.formats.toml_text import read_toml
from ratemaking_assets.settings.model import BySegment, Settings


@dataclass(frozen=True)
class Likely:
    """The likely range of a setting, or of each of its values by segment."""

    setting: str
    low: float | date
    high: float | date
    basis: str = ""  # why, if the range depends on something else
    expected: object = None  # the likeliest value, if there is one


Ranges = Callable[..., Iterable[Likely]]


@dataclass(frozen=True, eq=False)
class LikelySettings(WarningCheck):
    """Its `function` gives the settings that are outside their `ranges`."""

    ranges: Ranges


def likely_settings(ranges: Ranges) -> LikelySettings:
    """Declares the ranges that a function yields. Its first parameter is `settings`."""

    @wraps(ranges)
    def outside(settings: Settings, *tables: pl.DataFrame) -> pl.DataFrame:
        found = _outside(settings, ranges(settings, *tables))
        rows = [(name, str(value)) for name, value, _ in found]
        return pl.DataFrame(rows, {"setting": pl.String, "value": pl.String}, orient="row")

    return LikelySettings(outside, SETTINGS, ranges)


def months_after(day: date, months: int) -> date:
    """To the first of the next month, on which rates usually take effect."""
    return month_end(day, months) + timedelta(days=1)


@likely_settings
def unlikely_date(settings: Settings) -> Iterator[Likely]:
    """A date or the policy term is unlikely for the review date."""
    day, values = settings.review_date, setting_values(settings)
    basis = f"the review date is {day}"
    known = {
        "effective_date": (months_after(day, 0), months_after(day, 27)),
        "prior_effective_date": (months_after(day, -48), months_after(day, 24)),
        "development.evaluation_date": (day, month_end(day, 12)),
    }
    for name, value in values.items():
        if isinstance(value, date):
            low, high = known.get(name, (months_after(day, -60), months_after(day, 36)))
            yield Likely(name, low, high, basis)
    yield Likely("policy_months", 3, 36)


@likely_settings
def unlikely_year_weights(settings: Settings) -> Iterator[Likely]:
    """The oldest year has more weight than the latest, so the weights may be in reverse order."""
    for name, weights in setting_values(settings).items():
        if name.startswith("experience.year_weights") and weights[-1]:
            why = "the oldest year comes first, and seldom has more weight than the latest"
            yield Likely(f"{name}.first", 0, round(1.25 * weights[-1], 6), why)


def unlikely_settings(
    declared: LikelySettings, check: Check, scan: Scan
) -> Iterator[ReviewWarning]:
    ranges = declared.ranges(*scan.arguments(declared))
    for name, value, likely in _outside(scan.review.settings, ranges):
        low, high = shown(likely.low), shown(likely.high)
        cause = f"{name} is {shown(value)}: expected {low if low == high else f'{low} to {high}'}"
        cause += f", since {likely.basis}" if likely.basis else ""
        yield setting_warning(check, scan, Cell(SETTINGS, {}, name, value, likely.expected), cause)


def setting_warning(check: Check, scan: Scan, cell: Cell, cause: str) -> ReviewWarning:
    file = scan.review.folder.settings_file
    rows = read_toml(file).line_of(tuple(cell.column.split(".")))
    problem = Problem(cause, "Check it.", SETTINGS, file=file, rows=rows)
    return ReviewWarning(check, problem, (cell,))


def setting_values(settings: Settings) -> dict[str, Any]:
    """Each value by its dotted name, which ends in the segment if it is by segment."""
    values = {}
    pending = list(settings.walk())
    for name, value in pending:
        inner = value.root if isinstance(value, BySegment) else value
        if isinstance(inner, dict):
            pending += [(f"{name}.{key}", part) for key, part in inner.items()]
        elif inner is not None:
            values[name] = inner
    return values


def _outside(settings: Settings, ranges: Iterable[Likely]) -> Iterator[tuple[str, Any, Likely]]:
    values = setting_values(settings)
    values |= {f"{name}.first": v[0] for name, v in values.items() if v and isinstance(v, list)}
    for likely in ranges:
        for name, value in values.items():
            is_named = name == likely.setting or name.startswith(f"{likely.setting}.")
            if is_named and not likely.low <= value <= likely.high:
                yield name, value, likely
