"""A line of a few small tables, so that a test can afford many Dagster runs.

losses → developed → costs → summary, and expenses → costs. Nothing reads `notes`.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from ratemaking_assets import lines
from ratemaking_assets.graph import Input, Line, exhibit, warning
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table
from ratemaking_assets.settings.model import Settings

SETTINGS = "effective_date = {year}-07-01\n[development]\nevaluation_date = {year}-03-31\n"


class TinySettings(Settings):
    expenses: None = None


class Amounts(Table):
    """Synthetic amounts by year."""

    year: int = f.year("The year.", key=True)
    amount: float = f.dollars("The amount.", positive=True)


class Figure(Table):
    segment: str = f.segment(totals=("total",))
    indicated_change: float = f.change("The indicated change.")
    filed_change: float = f.change("The filed change.")


losses, expenses, notes = (Input(name, Amounts) for name in ("losses", "expenses", "notes"))


@exhibit(Amounts, stage="development")
def developed(losses: pl.DataFrame) -> pl.DataFrame:
    """Rounded to tens, so that a small edit changes nothing here."""
    return losses.with_columns(amount=(pl.col("amount") / 10).ceil() * 10)


@exhibit(Amounts, stage="indication")
def costs(developed: pl.DataFrame, expenses: pl.DataFrame) -> pl.DataFrame:
    """Losses and expenses."""
    return developed.with_columns(amount=pl.col("amount") + expenses["amount"].sum())


@exhibit(Figure, stage="indication", headline=pl.col("filed_change").last())
def summary(costs: pl.DataFrame) -> pl.DataFrame:
    """The change from a premium of 200."""
    change = pl.col("amount").sum() / 200 - 1
    return costs.select(segment=pl.lit("total"), indicated_change=change, filed_change=change)


@warning("costs")
def high_costs(costs: pl.DataFrame) -> pl.DataFrame:
    """Costs are above 150."""
    return costs.filter(pl.col("amount") > 150)


LINE = Line("tiny", settings=TinySettings, modules=[sys.modules[__name__]])


def register(monkeypatch):
    """As an entry point would."""
    monkeypatch.setattr(lines, "_registered", lambda: {"tiny": f"{__name__}:LINE"})


@dataclass
class TinyReview:
    path: Path

    @classmethod
    def write(cls, root, state="PA", dated="2025-12-31"):
        review = cls(root / "tiny" / dated / state)
        review.path.mkdir(parents=True)
        (review.path / "review.toml").write_text(
            SETTINGS.format(year=2025 if "2024" in dated else 2026)
        )
        for table, amount in {"losses": 100, "expenses": 20, "notes": 1}.items():
            review.set(table, amount)
        return review

    @property
    def key(self):
        return f"{self.path.parent.name}|{self.path.name}-tiny"

    def set(self, table, amount):
        (self.path / f"{table}.csv").write_text(f"year,amount\n2025,{amount}\n")
