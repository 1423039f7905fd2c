"""An explanation as text for a terminal."""

import os
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl
from tabulate import tabulate

from ratemaking_assets.analysis.arithmetic import sentences, worked
from ratemaking_assets.analysis.display import shown_values
from ratemaking_assets.analysis.explanation import Link
from ratemaking_assets.graph import Records, Review
from ratemaking_assets.graph.declarations import SETTINGS
from ratemaking_assets.problems import listed
from ratemaking_assets.schemas.fields import Column, Kind

WIDTH = 100
ROWS_ACROSS = 6  # up to this many rows stand side by side, a column's name before them
MORE_PLACES = 4


def explanation_lines(
    review: Review, links: Sequence[Link], most_rows: int | None
) -> Iterator[str]:
    numbers = {link.node.name: number for number, link in enumerate(links, 1)}
    for link in links:
        heading = f"[{numbers[link.node.name]}] {link.node.title} ({link.node.name})"
        yield f"{heading}\n{'=' * len(heading)}"
        if isinstance(link.node, Records):
            records = review.records(link.node.name)
            files = listed(map(os.path.relpath, records.files), most=3)
            yield f"{records.rows:,} records, read from {files}\n"
            continue
        if link.step:
            yield from _wrapped(link.step.description)
            yield ""
            yield from _formula(link, link.step.formula)
            sources = [f"{name} [{numbers[name]}]" for name in link.step.reads if name in numbers]
            if sources:
                yield from _wrapped(f"From: {', '.join(sources)}")
        else:
            yield _origin(review, link)
        yield ""
        is_whole = link.node.name == SETTINGS or link.depth == 0
        yield from _rows(link, None if is_whole else most_rows)
        yield ""


def _formula(link: Link, formula: str) -> Iterator[str]:
    """Sentence by sentence, each worked out in figures where there is one row to work on."""
    details = link.node.schema.details(link.rows)
    figures = {
        column.name: text
        for column in link.node.schema.columns()
        if len(details) == 1 and column.is_number and (text := _plain_figure(details, column))
    }
    for sentence in sentences(formula):
        yield from _wrapped(sentence.replace("`", ""), indent="  ")
        if sum_ := worked(sentence, figures):
            yield from _wrapped(f"{sum_[0]} → {sum_[1]}", indent="      ")
    if formula:
        yield ""


def _plain_figure(row: pl.DataFrame, column: Column) -> str:
    return _texts(row, replace(column, kind=Kind.NUMBER))[0]


def _origin(review: Review, link: Link) -> str:
    if link.node.name == SETTINGS:
        return f"Read from {os.path.relpath(review.folder.settings_file)}, with defaults"
    if supplied := review.supplied.get(link.node.name):
        sheet = f", sheet {supplied.sheet}" if supplied.sheet else ""
        return f"Read from {os.path.relpath(supplied.file)}{sheet}"
    return "Not supplied"


def _rows(link: Link, most: int | None) -> Iterator[str]:
    rows = link.rows if most is None else link.rows.tail(most)
    columns = [c for c in link.node.schema.columns() if rows[c.name].count() or c.totals]
    texts = [_texts(rows, column) for column in columns]
    names = [column.name for column in columns]
    is_prose = any(column.kind is Kind.TEXT and column.name != "note" for column in columns)
    if rows.is_empty():
        yield "No rows."
    elif len(rows) <= ROWS_ACROSS and not is_prose:
        lines = [[name, *values] for name, values in zip(names, texts, strict=True)]
        alignment = ["left", *["right"] * len(rows)]
        yield tabulate(lines, tablefmt="plain", disable_numparse=True, colalign=alignment)
    else:
        headers = [textwrap.fill(name.replace("_", "_ "), 12).replace("_ ", "_") for name in names]
        alignment = ["right" if column.is_number else "left" for column in columns]
        yield tabulate(zip(*texts, strict=True), headers, disable_numparse=True, colalign=alignment)
    if len(rows) < len(link.rows):
        yield f"(the last {len(rows)} of {len(link.rows):,} rows; --all shows them all)"


def _texts(rows: pl.DataFrame, column: Column) -> list[str]:
    """In the column's format, with the further places that a calculator would need."""
    values = rows[column.name]
    if values.dtype == pl.Float64:
        most = column.places + MORE_PLACES
        places = next(
            (
                n
                for n in range(column.places, most)
                if ((values.round(n) - values).abs() < 1e-9).all()
            ),
            most,
        )
        column = replace(column, places=places)
    return shown_values(values, column).to_list()


def _wrapped(text: str, indent: str = "") -> list[str]:
    words = " ".join(text.split())
    return textwrap.wrap(
        words, WIDTH, initial_indent=indent, subsequent_indent=indent + "  " * bool(indent)
    )
