"""Prints tables to standard output, and remarks on them to standard error."""

import json
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click
import polars as pl
from tabulate import tabulate

from ratemaking_assets.analysis.display import (
    csv_text,
    exported,
    shown_values,
    to_spreadsheet_digits,
)
from ratemaking_assets.analysis.what_if import moved_columns
from ratemaking_assets.graph import Review
from ratemaking_assets.problems import Problem
from ratemaking_assets.schemas.fields import Column
from ratemaking_assets.schemas.table import Table


def print_table(frame: pl.DataFrame, output_format: str, schema: type[Table] | None = None) -> None:
    """With a schema, the `table` format has its labels and number formats."""
    if output_format == "table":
        click.echo(table_text(frame, schema))
        return
    if schema:
        frame = exported(frame, schema)
    if output_format == "csv":
        click.echo(csv_text(frame), nl=False)
    else:
        click.echo(json.dumps(json.loads(to_spreadsheet_digits(frame).write_json()), indent=2))


def table_text(frame: pl.DataFrame, schema: type[Table] | None = None) -> str:
    if schema is None:
        rows = [
            ["" if cell is None else str(cell) for cell in row]
            for row in to_spreadsheet_digits(frame).rows()
        ]
        return _laid_out(rows, frame.columns, [dtype.is_numeric() for dtype in frame.dtypes])
    return _labelled(frame, [column for column in schema.columns() if column.name in frame.columns])


def print_what_if(both: pl.DataFrame, output_format: str, schema: type[Table]) -> None:
    """The `table` format shows only the figures that moved, each after its base."""
    if output_format != "table":
        print_table(both, output_format, schema)
        return
    columns = moved_columns(both, schema, "base", "what if")
    if all(column.key for column in columns):
        click.echo("The what-if changes nothing in this exhibit.", err=True)
        print_table(both, output_format, schema)
        return
    click.echo(_labelled(both, columns))


def print_warnings(warnings: Sequence[Problem]) -> None:
    """A line for each, so that the exhibit stays in view."""
    for warning in warnings:
        click.echo(f"Warning: {replace(warning, mend='')}", err=True)
    if any(warning.mend for warning in warnings):
        click.echo("`ratemaking check` shows the rows behind a warning.", err=True)


def write_exhibits(review: Review, out: Path) -> None:
    tables = review.tables(review.line.exhibits)
    out.mkdir(parents=True, exist_ok=True)
    for name, frame in tables.items():
        text = csv_text(exported(frame, review.line.nodes[name].schema))
        (out / f"{name}.csv").write_text(text, encoding="utf-8", newline="")
    click.echo(f"Wrote {len(tables)} exhibits to {out}", err=True)


def _labelled(frame: pl.DataFrame, columns: Sequence[Column]) -> str:
    texts = [shown_values(frame[column.name], column) for column in columns]
    labels = [
        textwrap.fill(column.label, max([10, *map(len, values)]), break_long_words=False)
        for column, values in zip(columns, texts, strict=True)
    ]
    rows = list(zip(*texts, strict=True))
    return _laid_out(rows, labels, [column.is_number for column in columns])


def _laid_out(rows: Sequence[Sequence[str]], headers: list[str], is_number: list[bool]) -> str:
    alignment = ["right" if number else "left" for number in is_number] if rows else None
    return tabulate(rows, headers, disable_numparse=True, colalign=alignment)
