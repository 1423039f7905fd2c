"""What a level of a rating table means, and which of a policy's values it covers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf, nextafter

import polars as pl

from ratemaking_assets.folders.names import snake_case

ALL_OTHER, BLANK = "all_other", "blank"
NUMBER = r"-?\$?(?:\d{1,3}(?:,\d{3})+|\d+|\d*\.\d+)(?:\.\d*)?%?"
BETWEEN = re.compile(rf"({NUMBER}) *(?:-|–|to) *(<?) *({NUMBER})")
FROM = re.compile(rf"({NUMBER}) *\+")
BEYOND = re.compile(rf"([<>]=?) *({NUMBER})")
EACH_ADDITIONAL = re.compile(rf"each[ _]additional[ _]({NUMBER})", re.IGNORECASE)
SYNONYMS = {"yes": "y", "true": "y", "no": "n", "false": "n"}


@dataclass(frozen=True)
class Band:
    """The numbers from `low` to `high`, both included."""

    low: float
    high: float
    level: str


def normalized(values: pl.Series) -> pl.DataFrame:
    """Each value as a `number` if it is one, and as a `code` without case or leading zeros."""
    # Excel users keep a code's zeros with ="04" or '04, which the reader removes from a level.
    text = pl.first().cast(pl.String).str.strip_chars().str.replace(r"""^="(.*)"$|^'""", "${1}")
    if values.dtype.is_numeric():
        number = pl.first().cast(pl.Float64).fill_nan(None)
    else:
        digits = text.str.replace_all("[$,]", "").str.replace("%", "e-2")
        is_number = text.str.contains(f"^{NUMBER}$")
        number = pl.when(is_number).then(digits.cast(pl.Float64, strict=False))
    words = text.str.to_lowercase().str.replace_all(" */ *", "/").str.replace_all(r"[\s_-]+", "_")
    # A double keeps only 15 digits, so longer codes are compared as text.
    short = pl.when(number.abs() < 1e15).then(number.cast(pl.String))
    return values.to_frame().select(
        number=number, code=pl.coalesce(short, words.replace(SYNONYMS), pl.lit(BLANK))
    )


def number_of(text: str) -> float | None:
    if not re.fullmatch(NUMBER, text) or text.count(".") > 1:
        return None
    return float(re.sub("[$,]", "", text).replace("%", "e-2"))


def band_of(level: str) -> Band | None:
    """From 10-19, 10 to 19, 10-<20, 20+, <5, <=5, >5 or >=5."""
    low: float | None = None
    high: float | None = None
    if match := BETWEEN.fullmatch(level):
        low, high = number_of(match[1]), number_of(match[3])
        if match[2] and high is not None:
            high = nextafter(high, -inf)
    elif match := FROM.fullmatch(level):
        low, high = number_of(match[1]), inf
    elif (match := BEYOND.fullmatch(level)) and (end := number_of(match[2])) is not None:
        far = inf if ">" in match[1] else -inf
        low, high = sorted((end if "=" in match[1] else nextafter(end, far), far))
    # A code such as 100-25 is not a band.
    return None if low is None or high is None or low > high else Band(low, high, level)


def bands_of(levels: Sequence[str]) -> list[Band]:
    return sorted(filter(None, map(band_of, levels)), key=lambda band: (band.low, band.high))


def additional_amount(level: str) -> float | None:
    """1,000 from `each additional 1000`, which extends an interpolated table beyond its top."""
    match = EACH_ADDITIONAL.fullmatch(level)
    return number_of(match[1]) if match else None


def interpolation_bands(levels: Sequence[str]) -> list[Band]:
    """Each amount covers the numbers up to the next, and `each additional` those beyond the top."""
    points = sorted((at, level) for level in levels if (at := number_of(level)) is not None)
    top, top_level = points[-1]
    return [
        *(Band(at, nextafter(end, -inf), level) for (at, level), (end, _) in pairwise(points)),
        Band(top, top, top_level),
        *(Band(nextafter(top, inf), inf, level) for level in levels if additional_amount(level)),
    ]


def matched(
    values: pl.DataFrame, levels: Sequence[str], *, interpolated: bool, as_names: bool = False
) -> pl.Series:
    """The level of each normalized value: its code's, or its band's, or `all other`, or null.

    `as_names` is for a column that the reader has put in snake_case.
    """
    spellings = list(map(snake_case, levels)) if as_names else levels
    by_code = dict(zip(_codes(spellings), levels, strict=True))
    code, number = pl.col("code"), pl.col("number")
    choices = [code.replace_strict(by_code, default=None, return_dtype=pl.String)]
    if bands := interpolation_bands(levels) if interpolated else bands_of(levels):
        lows, highs, names = (
            pl.lit(pl.Series([getattr(band, part) for band in bands]))
            for part in ("low", "high", "level")
        )
        at = (lows.search_sorted(number, side="right").cast(pl.Int64) - 1).clip(0, len(bands) - 1)
        is_inside = number.is_between(lows.gather(at), highs.gather(at))
        choices.append(pl.when(is_inside).then(names.gather(at)))
    if ALL_OTHER in by_code:
        choices.append(pl.when(code != BLANK).then(pl.lit(by_code[ALL_OTHER])))
    return values.select(pl.coalesce(choices)).to_series()


def overlapping(levels: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pairs of levels that cover a common value."""
    first: dict[str, str] = {}
    for code, level in zip(_codes(levels), levels, strict=True):
        if first.setdefault(code, level) != level:
            yield first[code], level
    if bands := bands_of(levels):
        points = [Band(at, at, level) for level in levels if (at := number_of(level)) is not None]
        widest, *others = sorted([*bands, *points], key=lambda band: band.low)
        for band in others:
            if band.low <= widest.high:
                yield widest.level, band.level
            widest = max(widest, band, key=lambda band: band.high)


def _codes(levels: Sequence[str]) -> pl.Series:
    return normalized(pl.Series("level", levels, dtype=pl.String))["code"]
