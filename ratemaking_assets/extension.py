"""The names that another package writes a line with: see docs/contributing/adding_a_line.md."""

from importlib import import_module
from typing import Any

from pydantic import Field, model_validator

from ratemaking_assets.graph import (
    Chart,
    Driver,
    Input,
    KeyFigure,
    Line,
    Method,
    Presentation,
    exhibit,
    rule,
    warning,
)
from ratemaking_assets.lines.common import modules_of
from ratemaking_assets.schemas import fields
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review.indication import Summary
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.model import BySegment, ExpenseSettings, Name, Section, Settings
from ratemaking_assets.settings.selections import Selection, Selections

__all__ = [
    "TOTAL",
    "BySegment",
    "Chart",
    "Driver",
    "Input",
    "KeyFigure",
    "LineSettings",
    "Method",
    "Presentation",
    "Section",
    "Selection",
    "Selections",
    "Summary",
    "Table",
    "exhibit",
    "fields",
    "line",
    "rule",
    "warning",
]


class _Expenses(ExpenseSettings):
    group: BySegment[Name] = Field(BySegment[Name]({}), description="Each segment's LAE group.")


class LineSettings(Settings):
    """What every review's settings hold, with only `effective_date` required."""

    expenses: _Expenses = _Expenses()

    @model_validator(mode="before")
    @classmethod
    def _evaluated_at_the_review_date(cls, values: Any) -> Any:
        if isinstance(values, dict) and isinstance(stated := values.get("development", {}), dict):
            return values | {
                "development": {"evaluation_date": values.get("review_date"), **stated}
            }
        return values


def line(
    name: str,
    *modules: str,
    settings: type[LineSettings] = LineSettings,
    presentation: str | None = None,
) -> Line:
    """A line made of the declarations in those modules, and of those that every line has."""
    declaring = [*map(import_module, modules), *modules_of(__name__)]
    return Line(name, settings=settings, modules=declaring, presentation=presentation)
