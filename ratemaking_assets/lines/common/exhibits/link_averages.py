"""Averages of link ratios."""

from collections.abc import Iterator
from dataclasses import dataclass

import polars as pl

from ratemaking_assets.formulas import (
    Formula,
    Rounded,
    Rows,
    count_of,
    max_of,
    mean_of,
    min_of,
    opaque,
    sum_of,
    when,
    worded,
)
from ratemaking_assets.methods.development import average_link_ratios
from ratemaking_assets.methods.rounding import UNROUNDED
from ratemaking_assets.settings.model import Settings

FEWEST_TO_TRIM = 3
TRIMMED = f"without the highest and the lowest where there are at least {FEWEST_TO_TRIM}"


@dataclass(frozen=True)
class Averaging:
    """One way to average the links at an age.

    Links have an `accident_year`, an `age`, `losses`, `next_losses` and a `link_ratio`.
    """

    by_volume: bool = False
    years: int | None = None
    exclude_high_low: bool = False

    def of_latest(self, links: Rows) -> Formula:
        """The average of the latest `years` links, or of all."""
        links = self._usable(links)
        if self.years:
            links = links.latest("accident_year", self.years)
        if self.by_volume and self.exclude_high_low:
            return self._trimmed_by_volume(links, links.frame)
        if self.by_volume:
            return _quotient(sum_of(links.next_losses), sum_of(links.losses))
        ratio = links.link_ratio
        if not self.exclude_high_low:
            return mean_of(ratio)
        return _trimmed(ratio, mean_of(ratio), sum_of(ratio), count_of(ratio), ratio)

    def counted(self, links: Rows) -> Formula:
        """1 on the links that `of_counted` averages: the latest `years` that are not `excluded`."""
        is_kept = (links.excluded == 0) & ~links.link_ratio.is_blank()
        if self.by_volume:
            is_kept = (links.excluded == 0) & ((links.losses != 0) | (links.next_losses != 0))
        counted, wording = when(is_kept, 1, 0), "1 unless a selection excludes the link ratio"
        if self.years:
            later = self._usable(links).onward("accident_year")
            counted = when(is_kept & (sum_of(1 - later.excluded) <= self.years), 1, 0)
            wording = f"1 for the latest {self.years} link ratios that no selection excludes"
        return worded(counted, wording)

    def of_counted(self, links: Rows) -> Formula:
        links = self._usable(links)
        ratio, counted = links.link_ratio, links.counted
        if self.by_volume and self.exclude_high_low:
            return self._trimmed_by_volume(links, links.frame.filter(counted=1), counted)
        latest = f"the latest {self.years}" if self.years else "all"
        years = f"over {latest} accident years that no selection excludes"
        if self.by_volume:
            mean = _quotient(sum_of(links.next_losses * counted), sum_of(links.losses * counted))
            wording = f"the sum of {{later}} / the sum of {{earlier}}, both {years}"
            return worded(mean, wording, later=links.next_losses, earlier=links.losses)
        total, count = sum_of(ratio * counted), sum_of(counted)
        mean = _quotient(total, count)
        if self.exclude_high_low:
            mean = _trimmed(when(counted == 1, ratio), mean, total, count, ratio)
            years += f", {TRIMMED}"
        return worded(mean, f"the simple average of {{ratio}} {years}", ratio=ratio)

    def _usable(self, links: Rows) -> Rows:
        if self.by_volume:
            return links.where((pl.col("losses") != 0) | (pl.col("next_losses") != 0))
        return links.where(pl.col("link_ratio").is_not_null())

    def _trimmed_by_volume(self, links: Rows, frame: pl.DataFrame, *reads: Formula) -> Formula:
        keys = [key for key in links.view.sheet.keys if key not in ("accident_year", "age")]
        triangles = frame.with_columns(triangle=pl.struct(keys)).with_columns(
            segment=pl.col("triangle").struct.json_encode()
        )
        values = (
            average_link_ratios(triangles, "volume", self.years, True, UNROUNDED)
            .join(triangles.select("segment", "triangle").unique(), on="segment")
            .select(pl.col("triangle").struct.unnest(), "age", "average")
        )
        description = "the volume-weighted average without the highest and lowest link ratio"
        return opaque(values, description, links.losses, links.next_losses, *reads)


USUAL_AVERAGES = {
    "latest_3": Averaging(years=3),
    "latest_5": Averaging(years=5),
    "all_years": Averaging(),
    "volume_weighted": Averaging(by_volume=True),
    "excluding_high_low": Averaging(exclude_high_low=True),
}


def add_usual_averages(rows: Rows, links: Rows, rounded: Rounded) -> None:
    """The averages that `LinkRatioAverages` shows, of all links, excluded ones too."""
    for column, averaging in USUAL_AVERAGES.items():
        rows[column] = rounded(averaging.of_latest(links), 3)


def averagings(rows: Rows, settings: Settings) -> Iterator[tuple[Averaging, Rows]]:
    """Each average that the settings ask for, with the rows of the segments that take it."""
    options = settings.development
    segments: dict[Averaging, list[str]] = {}
    for segment in dict.fromkeys(rows.frame["segment"]):
        averaging = Averaging(
            options.average.get(segment) == "volume",
            options.average_years.get(segment),
            bool(options.exclude_high_low.get(segment)),
        )
        segments.setdefault(averaging, []).append(segment)
    # Without rows, the columns must still be assigned.
    for averaging, own in (segments or {Averaging(): []}).items():
        yield averaging, rows if len(segments) <= 1 else rows.where(segment=own)


def _quotient(part: Formula, whole: Formula) -> Formula:
    return worded(when(whole > 0, part / whole), "{quotient}", quotient=part / whole)


def _trimmed(ratio: Formula, mean: Formula, total: Formula, count: Formula, of: Formula) -> Formula:
    inner = (total - max_of(ratio) - min_of(ratio)) / (count - 2)
    formula = when(count >= FEWEST_TO_TRIM, inner, mean)
    return worded(formula, f"{{mean}}; {TRIMMED}", mean=mean_of(of))
