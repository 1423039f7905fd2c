"""The kinds of column. Each sets a valid range, and how values are read and shown."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, TypedDict, Unpack

import pandera.polars as pa

from ratemaking_assets.schemas.expectations import Expect

TOTAL = "total"
# pandera lets `inf` through a one-sided range, so every number has two bounds.
LARGEST = 1e15
ABBREVIATIONS = {
    word: word.upper() for word in ("alae", "glm", "id", "k", "lae", "naic", "r", "ulae", "zip")
}
PROPER_NAMES = {
    "basic group 1": "Basic Group I",
    "basic group 2": "Basic Group II",
    "benktander": "Benktander",
    "bornhuetter ferguson": "Bornhuetter-Ferguson",
    "cape cod": "Cape Cod",
}
SPELLINGS = {
    **PROPER_NAMES,
    **{words: words.replace(" ", "-") for words in ("at fault", "five year", "multi car")},
    **{f"non {word}": f"non-{word}" for word in ("catastrophe", "hurricane", "stacked", "wind")},
    "on level": "on-level",
    "backup": "back-up",
}


class Kind(StrEnum):
    NAME = "name"  # snake_case words, such as a segment
    CODE = "code"  # text that keeps its zeros, such as territory 04
    TEXT = "text"
    DATE = "date"
    FLAG = "flag"
    YEAR = "year"
    WHOLE = "whole"
    NUMBER = "number"
    DOLLARS = "dollars"
    FACTOR = "factor"  # 1 is no change
    RATIO = "ratio"
    SHARE = "share"  # from 0 to 1
    CHANGE = "change"  # 0 is no change; shown as a signed percentage


@dataclass(frozen=True)
class Column:
    """What a column means, what it may hold and how it is shown."""

    kind: Kind
    description: str
    name: str = ""
    label: str = ""
    key: bool = False
    optional: bool = False  # may be blank, and may be left out of an input file
    totals: tuple[str, ...] = ()  # the keys of total rows; null stands for `total` in numbers
    across: bool = False  # a key that is laid out across the page, as a triangle's ages are
    choices: tuple[str, ...] = ()
    width: int = 0  # of a code made of digits, with its leading zeros
    places: int = 0
    low: float = -LARGEST
    high: float = LARGEST
    positive: bool = False
    seldom_given: bool = False  # so its absence is no sign that an unknown heading is meant for it
    coded: bool = False  # a number of few values, which records are rated by as they are by a code
    as_stored: bool = False  # text in Parquet that a rating plan matches, whatever its spelling
    # What an input's figures are compared with; by default, what is usual for the kind.
    expect: Sequence[Expect] | None = field(default=None, compare=False)

    def __deepcopy__(self, memo: object) -> "Column":
        # pandera copies a column's metadata at every validation, and this cannot change.
        return self

    @property
    def is_text(self) -> bool:
        return self.kind in (Kind.NAME, Kind.CODE, Kind.TEXT)

    @property
    def is_code(self) -> bool:
        return self.coded or self.kind in (Kind.NAME, Kind.CODE)

    @property
    def is_signed(self) -> bool:
        """Whether it holds losses, which may be negative."""
        return self.kind in (Kind.DOLLARS, Kind.RATIO) and self.low == -LARGEST

    @property
    def is_number(self) -> bool:
        return not self.is_text and self.kind not in (Kind.DATE, Kind.FLAG)


class Options(TypedDict, total=False):
    label: str
    key: bool
    optional: bool
    totals: tuple[str, ...]
    across: bool
    choices: tuple[str, ...]
    width: int
    places: int
    low: float
    high: float
    positive: bool
    seldom_given: bool
    coded: bool
    as_stored: bool
    expect: Sequence[Expect]


def label_of(snake_case: str) -> str:
    """A name in words: `losses_and_lae` is "Losses and LAE"."""
    words = " ".join(ABBREVIATIONS.get(word, word) for word in snake_case.split("_"))
    for plain, spelled in SPELLINGS.items():
        words = f" {words} ".replace(f" {plain} ", f" {spelled} ")[1:-1]
    return words[:1].upper() + words[1:]


def _field(kind: Kind, description: str, options: Options) -> Any:
    column = Column(kind, description, **options)
    checks: dict[str, Any] = {}
    if column.is_number:
        checks["in_range"] = {
            "min_value": 0 if column.positive else column.low,
            "max_value": column.high,
            "include_min": not column.positive,
        }
    if column.choices:
        checks["isin"] = [*column.choices, *column.totals]
    return pa.Field(
        description=description, nullable=column.optional, metadata={"column": column}, **checks
    )


def name(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.NAME, description, options)


def code(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.CODE, description, options)


def text(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.TEXT, description, options)


def day(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.DATE, description, options)


def flag(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.FLAG, description, options)


def year(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.YEAR, description, {"low": 1900, "high": 2200, **options})


def whole(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.WHOLE, description, {"low": 0, **options})


def number(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.NUMBER, description, {"low": 0, **options})


def dollars(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.DOLLARS, description, {"low": 0, **options})


def losses(description: str, **options: Unpack[Options]) -> Any:
    """Dollars that may be negative, as after subrogation."""
    return _field(Kind.DOLLARS, description, options)


def cents(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.DOLLARS, description, {"low": 0, "places": 2, **options})


def factor(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.FACTOR, description, {"low": 0, "places": 3, **options})


def ratio(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.RATIO, description, {"low": 0, "places": 3, **options})


def share(description: str, **options: Unpack[Options]) -> Any:
    return _field(Kind.SHARE, description, {"low": 0, "high": 1, "places": 3, **options})


def change(description: str, **options: Unpack[Options]) -> Any:
    """`places` counts those of the fraction: 3 shows 0.071 as +7.1%."""
    return _field(Kind.CHANGE, description, {"low": -1, "places": 3, **options})


def segment(**options: Unpack[Options]) -> Any:
    return _field(Kind.NAME, "The form, coverage or subline.", {"key": True, **options})


def territory(**options: Unpack[Options]) -> Any:
    return _field(Kind.CODE, "The rating territory.", {"key": True, "width": 2, **options})


def experience_year(**options: Unpack[Options]) -> Any:
    description = "The calendar year in which the twelve months end."
    options.setdefault("key", True)
    return year(description, **options)


def period_end(**options: Unpack[Options]) -> Any:
    return _field(Kind.DATE, "The last day of the period.", {"key": True, **options})
