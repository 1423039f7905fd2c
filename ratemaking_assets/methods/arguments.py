"""Argument checks for the public methods, so that each gives the right value or a `MethodError`.

`@checked` checks each argument by its annotation. A function then names the columns that it reads
with `columns`, which returns them in types that sort and add correctly.
"""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import partial, wraps
from numbers import Real
from typing import Annotated, Any, Literal, ParamSpec, TypeVar, get_args, get_origin

import polars as pl
from polars.exceptions import PolarsError

from ratemaking_assets.methods import MethodError
from ratemaking_assets.problems import described, listed

P = ParamSpec("P")
T = TypeVar("T")
# Each takes a value and its name, and returns the value in a usable type.
Check = Callable[[Any, str], Any]
ColumnCheck = Callable[[pl.Series, str], pl.Series]


def checked(function: Callable[P, T]) -> Callable[P, T]:
    """Checks each argument by its annotation, and reports a Polars error as a `MethodError`."""
    signature = inspect.signature(function)
    checks = {name: _check_of(each.annotation) for name, each in signature.parameters.items()}

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> T:
        bound = signature.bind(*args, **kwargs)
        try:
            for name, value in bound.arguments.items():
                bound.arguments[name] = checks[name](value, name)
            return function(*bound.args, **bound.kwargs)
        except PolarsError as error:
            raise MethodError(f"{function.__name__}: {str(error).splitlines()[0]}") from error

    return call


def columns(
    frame: pl.DataFrame, checks: Mapping[str, ColumnCheck], unique: Sequence[str] = ()
) -> pl.DataFrame:
    """The frame with those columns checked and converted, and no `unique` key repeated."""
    if absent := [name for name in checks if name not in frame.columns]:
        raise MethodError(f"the frame has no column {listed(absent)}")
    frame = frame.with_columns(check(frame[name], name) for name, check in checks.items())
    if unique and (repeated := frame.select(unique).is_duplicated()).any():
        keys = frame.filter(repeated).select(unique).row(0, named=True)
        raise MethodError(f"there are two rows for {described(keys)}")
    return frame


def keys(names: Iterable[str]) -> dict[str, ColumnCheck]:
    """The checks of columns that group rows."""
    return dict.fromkeys(names, filled)


def filled(values: pl.Series, name: str) -> pl.Series:
    if values.has_nulls() or (values.dtype.is_float() and values.is_nan().any()):
        raise MethodError(f"{name} has a missing value")
    return values


@dataclass(frozen=True)
class Number:
    """Finite numbers in a range. It checks a number, a series, or an expression when it runs."""

    low: float = -math.inf
    high: float = math.inf
    above: float = -math.inf
    whole: bool = False
    required: bool = False

    def __call__(self, values: pl.Series, name: str) -> pl.Series:
        """The column as Int64 or Float64, with NaN as null."""
        values = self._series(values, name)
        values = values.fill_nan(None) if values.dtype.is_float() else values
        return filled(values, name) if self.required else values

    def scalar(self, value: object, name: str) -> float:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise MethodError(f"{name} must be a number, not {value!r}")
        number = float(value)
        in_range = self.low <= number <= self.high and self.above < number < math.inf
        if not in_range or (self.whole and not number.is_integer()):
            raise MethodError(f"{name} must be {self}, not {value}")
        return int(number) if self.whole or isinstance(value, int) else number

    def figures(self, value: Any, name: str) -> Any:
        """An expression or a column's name as a checked expression; numbers as they are."""
        if isinstance(value, str | pl.Expr):
            dtype = pl.Int64 if self.whole else pl.Float64
            return as_expression(value, name).map_batches(
                lambda values: self._series(values, name).cast(dtype), dtype, is_elementwise=True
            )
        if isinstance(value, pl.Series):
            return self._series(value, name)
        if getattr(value, "ndim", 0) == 1:
            self._series(pl.Series(value), name)
            return value
        return self.scalar(value, name)

    def expression(self, value: object, name: str) -> pl.Expr:
        figures = self.figures(value, name)
        return figures if isinstance(figures, pl.Expr) else pl.lit(figures)

    def __str__(self) -> str:
        bounds = {"above": self.above, "at least": self.low, "at most": self.high}
        words = [f"{word} {bound:g}" for word, bound in bounds.items() if math.isfinite(bound)]
        return ", ".join([f"a {'whole' if self.whole else 'finite'} number", *words])

    def _series(self, values: pl.Series, name: str) -> pl.Series:
        values = _as_numbers(values, name)
        if values.dtype.is_float() and self.whole:
            values = values.fill_nan(None)
            for fraction in values.filter(values != values.round()).head(1):
                self.scalar(fraction, name)
        for extreme in (values.min(), values.max()):
            if extreme is not None and extreme == extreme:  # NaN is missing
                self.scalar(extreme, name)
        return values.cast(pl.Int64) if self.whole else values


def dates(values: pl.Series, name: str) -> pl.Series:
    """Dates, from dates, timestamps or ISO text."""
    if values.dtype in (pl.Date, pl.Datetime, pl.Null):
        return values.dt.date() if values.dtype == pl.Datetime else values.cast(pl.Date)
    parsed = values.cast(pl.String).str.to_date("%Y-%m-%d", strict=False)
    return _all_read(values, parsed, f"{name} must hold dates")


def required_dates(values: pl.Series, name: str) -> pl.Series:
    return filled(dates(values, name), name)


def one_of(choices: Sequence[object], value: object, name: str) -> object:
    if not any(value == choice for choice in choices):
        raise MethodError(f"{name} must be one of {listed(choices)}, not {value!r}")
    return value


def as_expression(value: object, name: str) -> pl.Expr:
    if not isinstance(value, str | pl.Expr):
        raise MethodError(f"{name} must be a column's name or an expression, not {value!r}")
    return pl.col(value) if isinstance(value, str) else value


def as_given(value: T, name: str) -> T:
    """For an argument that the function checks together with its frame."""
    return value


def _as_numbers(values: pl.Series, name: str) -> pl.Series:
    """Int64 or Float64. Narrower types overflow, and text sorts 108 before 12."""
    if values.dtype == pl.Float64:
        return values
    if values.dtype.is_integer() and values.dtype.base_type() not in (pl.UInt64, pl.Int128):
        return values.cast(pl.Int64)
    # Through text, so that a Float32 1.005 is 1.005 and not 1.00499999523.
    text = values.cast(pl.String).str.strip_chars()
    whole = text.cast(pl.Int64, strict=False)
    if whole.null_count() == values.null_count():
        return whole
    return _all_read(values, text.cast(pl.Float64, strict=False), f"{name} must hold numbers")


def _all_read(values: pl.Series, parsed: pl.Series, requirement: str) -> pl.Series:
    for unread in values.filter(parsed.is_null()).drop_nulls().head(1):
        raise MethodError(f"{requirement}, not {unread!r}")
    return parsed


def _date(value: object, name: str) -> date:
    day: date = _instance(date, value, name)
    return day.date() if isinstance(day, datetime) else day


def as_names(value: Any, name: str) -> list[str]:
    """Column names: one, or several that differ."""
    names = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(each, str) for each in names) or len(set(names)) < len(names):
        raise MethodError(f"{name} must name different columns, not {value!r}")
    return names


def _instance(kind: type, value: Any, name: str) -> Any:
    if not isinstance(value, kind):
        package = "polars." if kind.__module__.startswith("polars") else ""
        raise MethodError(f"{name} must be a {package}{kind.__name__}, not {type(value).__name__}")
    return value


def _check_of(annotation: Any) -> Check:
    if get_origin(annotation) is Annotated:
        check: Check = annotation.__metadata__[0]
        return check
    if get_origin(annotation) is Literal:
        return partial(one_of, get_args(annotation))
    special: dict[object, Check] = {date: _date, bool: partial(one_of, (True, False))}
    return special.get(annotation, partial(_instance, annotation))


NUMBER, POSITIVE = Number(), Number(above=0)
REQUIRED = Number(required=True)
YEAR = Number(whole=True, required=True)
Names = Annotated[Sequence[str], as_names]
Column = Annotated[str | pl.Expr, as_expression]
Figures = Annotated[pl.Expr, NUMBER.figures]
Term = Annotated[int, Number(above=0, high=1200).scalar]
