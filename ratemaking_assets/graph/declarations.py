"""Inputs, exhibits, rules and warnings. A function's parameters name what it reads."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

import polars as pl

from ratemaking_assets.formulas import Rows
from ratemaking_assets.problems import Problem
from ratemaking_assets.records.book import Book
from ratemaking_assets.schemas.fields import label_of
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.selections import Selection

T = TypeVar("T")
INPUTS, RECORDS = "inputs", "records"
SETTINGS, SELECTIONS, SUMMARY = "settings", "selections", "summary"
ROUNDED, ROUNDING = "rounded", "rounding"  # of formulas, and of Polars expressions
BOOK, RECONCILIATION = "book", "record_reconciliation"
# Parameters that come with a table. The book is not used until its reconciliation is valid.
VIEWS = {ROUNDED: SETTINGS, ROUNDING: SETTINGS, BOOK: RECONCILIATION}
REVIEW = "review"  # a parameter for the steps that look across a review: see `Step.spans`


class Span(StrEnum):
    """In `Step.spans`, a set of tables that differs by line. The line fills it in."""

    INPUTS = "<every input>"
    SELECTING = "<every exhibit with selections>"
    BOOK = "<what the book reads>"


class Driver(StrEnum):
    """What a move in the indicated change is put down to."""

    EXPERIENCE = "experience"
    PREMIUM = "premium"
    DEVELOPMENT = "development"
    TREND = "trend"
    EXCESS = "excess"
    LAE = "lae"
    EXPENSES = "expenses"
    JUDGMENT = "judgment"


@dataclass(frozen=True)
class Chart:
    """How to draw a table: `y` against `x`, in a panel for each `by`, without total rows."""

    kind: Literal["line", "bar", "fit"]  # a fit is points (the first `y`) and a curve (the second)
    x: str
    y: tuple[str, ...]
    by: tuple[str, ...] = ()
    volume: str = ""  # drawn as gray bars behind; rows that have none are left out


@dataclass(frozen=True, eq=False)
class Step(Generic[T]):
    """A function of tables. Its docstring is a description, and then any notes."""

    function: Callable[..., T]
    spans: tuple[str, ...] = field(default=(), kw_only=True)  # tables read through `review`
    replaces: bool = field(default=False, kw_only=True)  # a common declaration of its name

    @property
    def name(self) -> str:
        return self.function.__name__

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.function).parameters)

    @cached_property
    def takes_rows(self) -> frozenset[str]:
        """The tables that it takes as `Rows`, for formulas. It takes the others as frames."""
        hints = inspect.get_annotations(self.function).items()
        return frozenset(name for name, hint in hints if hint in (Rows, Rows.__name__))

    @cached_property
    def reads(self) -> tuple[str, ...]:
        tables = [VIEWS.get(name, name) for name in self.parameters]
        named = dict.fromkeys([*tables, *self.spans])
        return tuple(name for name in named if name not in (REVIEW, self.name))

    @property
    def description(self) -> str:
        return _paragraphs(self.function)[0]

    @property
    def formula(self) -> str:
        """What the docstring adds to the footnotes: Markdown, with names in backticks."""
        return "\n\n".join(_paragraphs(self.function)[1:])


@dataclass(frozen=True, eq=False, kw_only=True)
class Exhibit(Step[Any]):
    """A computed table. One of the `records` stage has no rows in a review without records."""

    schema: type[Table]
    stage: str
    title: str
    printed_as: str = ""  # its table numbers in the filing that the line's method follows
    selects: tuple[Selection, ...] = ()
    headline: pl.Expr | None = None  # one number, to follow from review to review
    chart: Chart | None = None
    rates: tuple[str, ...] = ()  # the columns of its rate page, if it files rates


@dataclass(frozen=True, eq=False)
class Input:
    """A table that the review folder supplies. Its schema's docstring describes it."""

    name: str
    schema: type[Table]
    driver: Driver = Driver.EXPERIENCE
    optional: bool = False  # it has no rows when not supplied
    multistate: bool = False  # usually shared by all states, in the folder above theirs
    stage: str = INPUTS
    replaces: bool = False  # a common input of its name

    @property
    def title(self) -> str:
        return label_of(self.name)

    @property
    def description(self) -> str:
        return " ".join(_paragraphs(self.schema))


@dataclass(frozen=True, eq=False)
class Records(Input):
    """Policy or claim records. A function that reads them is given `RecordFiles`, not a frame."""

    optional: bool = True
    is_experience: bool = True  # a review that has them starts from records
    schema_of: Step[type[Table]] | None = None  # adds the columns that supplied tables name


@dataclass(frozen=True, eq=False)
class RecordBook(Step[Book]):
    """A line's records, rated and matched once. Other steps take it as `book`."""


@dataclass(frozen=True, eq=False)
class Derivation(Step[Any]):
    """Stands in for an input that is not supplied, in a review that has records."""

    table: str


@dataclass(frozen=True, eq=False)
class Rule(Step[Iterable[Problem]]):
    """What inputs must satisfy beyond their schemas. It runs when its first table is needed."""


@dataclass(frozen=True, eq=False)
class WarningCheck(Step[pl.DataFrame]):
    """A warning on a table. It returns the rows that an actuary should look at."""

    table: str


Node = Input | Exhibit
Declaration = Input | Exhibit | RecordBook | Derivation | Rule | WarningCheck
D = TypeVar("D", Input, Records, Exhibit, Derivation, Rule, WarningCheck)
TableFunction = Callable[..., Rows | pl.DataFrame]


def exhibit(
    schema: type[Table],
    *,
    stage: str,
    title: str = "",
    printed_as: str = "",
    selects: Sequence[Selection] = (),
    headline: pl.Expr | None = None,
    chart: Chart | None = None,
    rates: Sequence[str] = (),
    spans: Sequence[str] = (),
) -> Callable[[TableFunction], Exhibit]:
    return lambda function: Exhibit(
        function,
        schema=schema,
        stage=stage,
        title=title or label_of(function.__name__),
        printed_as=printed_as,
        selects=tuple(selects),
        headline=headline,
        chart=chart,
        rates=tuple(rates),
        spans=tuple(spans),
    )


def record_book(function: Callable[..., Book]) -> RecordBook:
    return RecordBook(function)


def replacement(declaration: D, **changes: Any) -> D:
    """Takes the place of the common declaration of its name. It also serves as a decorator."""
    return replace(declaration, replaces=True, **changes)


def derives(table: str) -> Callable[[TableFunction], Derivation]:
    return lambda function: Derivation(function, table)


def rule(function: Callable[..., Iterable[Problem]]) -> Rule:
    return Rule(function)


def warning(
    table: str, *, spans: Sequence[str] = ()
) -> Callable[[Callable[..., pl.DataFrame]], WarningCheck]:
    return lambda function: WarningCheck(function, table, spans=tuple(spans))


def _paragraphs(documented: object) -> list[str]:
    return inspect.cleandoc(documented.__doc__ or "").split("\n\n")
