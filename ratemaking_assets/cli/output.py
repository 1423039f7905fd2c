"""Prints tables to standard output."""

import json
import textwrap
from collections.abc import Sequence

import click
import polars as pl
from tabulate import tabulate

from ratemaking_assets.reports.display import csv_text, exported, shown, without_noise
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
        click.echo(json.dumps(json.loads(without_noise(frame).write_json()), indent=2))


def table_text(frame: pl.DataFrame, schema: type[Table] | None = None) -> str:
    if schema is None:
        rows = [
            ["" if cell is None else str(cell) for cell in row]
            for row in without_noise(frame).rows()
        ]
        return _laid_out(rows, frame.columns, [dtype.is_numeric() for dtype in frame.dtypes])
    texts = shown(frame, schema)
    columns = [schema.column_named(name) for name in texts.columns]
    labels = [
        textwrap.fill(
            column.label, max([10, *map(len, texts[column.name])]), break_long_words=False
        )
        for column in columns
    ]
    return _laid_out(texts.rows(), labels, [column.is_number for column in columns])


def _laid_out(rows: Sequence[Sequence[str]], headers: list[str], is_number: list[bool]) -> str:
    alignment = ["right" if number else "left" for number in is_number] if rows else None
    return tabulate(rows, headers, disable_numparse=True, colalign=alignment)
