"""What a line tells its filing beyond the exhibits: methods, key figures and rate page terms."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pkgutil import resolve_name

import polars as pl

from ratemaking_assets.graph.review import Review

Text = str | Callable[[Review], str]  # a function may quote the review's settings and figures


@dataclass(frozen=True)
class Method:
    """A paragraph of the memorandum. It is left out when none of its exhibits has rows."""

    title: str
    text: Text
    exhibits: Sequence[str]


@dataclass(frozen=True)
class KeyFigure:
    """A column that the memorandum quotes, on the rows that `where` keeps."""

    table: str
    column: str
    label: str = ""  # by default, the column's
    where: pl.Expr | None = None


@dataclass(frozen=True, kw_only=True)
class RatePage:
    """What a rate page says about itself, beside the effective date and the policy term."""

    terms: Callable[[Review], Iterable[tuple[str, str]]] = lambda review: ()  # label and value
    notes: Sequence[Text] = ()  # how to use the page; an empty text is left out
    where: pl.Expr | None = None  # the rows that are filed, if not all


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """How a line's review reads as a filing. Tables without rows are skipped throughout."""

    subject: str = "loss cost"  # what is filed: "loss cost" or "rate"
    title: Text = ""  # by default, the line's
    weight: str = ""  # the summary's column that weights its total; by default, its first amount
    proposal: Text = ""  # what else is filed, and is not in the total change
    indication: Sequence[str] = ()  # the exhibits that open the calculation, in order
    drivers: Sequence[KeyFigure] = ()
    trends: Sequence[KeyFigure] = ()
    methods: Sequence[Method] = ()
    rate_pages: Mapping[str, RatePage] = field(default_factory=dict)  # by exhibit
    supporting: Sequence[str] = ()  # inputs that are printed whole, at the end of the support
    definitions: Sequence[str] = ()  # tables that are printed after the rate pages
    # By table, a key such as a claim's name, which the package replaces with a running number.
    anonymous: Mapping[str, str] = field(default_factory=dict)
    # Settings and sections that this review makes no use of, and so does not list.
    idle_settings: Callable[[Review], Iterable[str]] = lambda review: ()
    # Names for codes, by key column. The `code_names` input adds to them.
    names: Callable[[Review], Mapping[str, Mapping[str, str]]] = lambda review: {}
    uses_catastrophe_model: Callable[[Review], bool] = lambda review: False


def presentation_of(review: Review) -> Presentation:
    declared = review.line.presentation
    presentation: Presentation = resolve_name(declared) if declared else Presentation()
    return presentation


def text_of(text: Text, review: Review) -> str:
    return " ".join((text if isinstance(text, str) else text(review)).split())
