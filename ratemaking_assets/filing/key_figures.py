"""The memorandum's tables: figures quoted from the exhibits, with a column for each segment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from ratemaking_assets.filing.listings import Link, Listing, cells_of, positions
from ratemaking_assets.filing.wording import running
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.presentation import KeyFigure
from ratemaking_assets.schemas.fields import Column, Kind

ALL = "All"
Found = tuple[Listing, Column, dict[str, int]]  # a figure's table, and its row for each segment


def key_figures(
    review: Review, figures: Sequence[KeyFigure], tables: Mapping[str, Listing], heading: Listing
) -> Listing:
    """`heading` gives the name, title and description."""
    lines: dict[str, Found] = {}
    for figure in figures:
        if figure.table in tables:
            lines |= _lines(figure, tables[figure.table])
    segments = list(dict.fromkeys(name for *_, rows in lines.values() for name in rows))
    names = [f"segment_{position}" for position in range(len(segments))]
    links: dict[str, list[Link]] = {name: [] for name in names}
    values: dict[str, list[float | None]] = {name: [] for name in names}
    selected: dict[str, frozenset[int]] = {}
    for line, (table, column, rows) in enumerate(lines.values()):
        for name, segment in zip(names, segments, strict=True):
            row = rows.get(segment)
            links[name] += cells_of(review, table.name, column.name, [row])
            values[name].append(None if row is None else table.frame[column.name][row])
            if row in table.selected.get(column.name, ()):
                selected[name] = selected.get(name, frozenset()) | {line}
    texts = {"figure": list(lines), "source": [table.number for table, *_ in lines.values()]}
    schema = dict.fromkeys(texts, pl.String) | dict.fromkeys(names, pl.Float64)
    return replace(
        heading,
        columns=(
            Column(Kind.TEXT, "", "figure", "Figure", key=True),
            Column(Kind.TEXT, "", "source", "Exhibit", key=True),
            *(Column(Kind.NUMBER, "", *pair) for pair in zip(names, segments, strict=True)),
        ),
        frame=pl.DataFrame({**texts, **values}, schema=schema),
        links=links,
        selected=selected,
        formats=dict.fromkeys(names, tuple(column for _, column, _ in lines.values())),
    )


def _lines(figure: KeyFigure, table: Listing) -> dict[str, Found]:
    """A line for each value of the keys that vary within a segment."""
    column = table.column(figure.column)
    kept = positions(table.frame, pl.col(column.name).is_not_null())
    kept = (
        kept - table.totals if figure.where is None else kept & positions(table.frame, figure.where)
    )
    rows = sorted(kept)
    has_segments = any(key.name == "segment" for key in table.keys)
    segments = {row: table.texts["segment"][row] if has_segments else ALL for row in rows}
    varied = [
        key
        for key in table.keys
        if len({(segments[row], table.texts[key.name][row]) for row in rows})
        > len(set(segments.values()))
    ]
    lines: dict[str, Found] = {}
    for row in rows:
        words = [running(table.named(key, row)) for key in varied]
        label = ", ".join(filter(None, [figure.label or column.label, *words]))
        lines.setdefault(label, (table, column, {}))[2][segments[row]] = row
    return lines
