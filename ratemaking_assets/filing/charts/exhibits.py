"""Draws an exhibit as its declaration's `Chart` asks."""

import math
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from textwrap import shorten, wrap

from ratemaking_assets.filing.charts.drawing import (
    BLUE,
    FAINT,
    GREY,
    LABEL_SIZE,
    NAVY,
    RUST,
    Axis,
    Drawing,
    Point,
)
from ratemaking_assets.filing.listings import Listing
from ratemaking_assets.filing.pdf.typesetting import text_width
from ratemaking_assets.filing.wording import joined, running
from ratemaking_assets.graph import Chart
from ratemaking_assets.schemas.fields import Column, Kind

COLORS = (NAVY, RUST, BLUE, GREY)
PANEL_HEIGHT, AXIS_WIDTH, LEGEND_HEIGHT, BAR_HEIGHT = 122, 34, 14, 8
TITLE_SIZE, TITLE_LINE = 8.5, 9.5
MOST_BARS, MOST_IN_GROUP = 24, 7
VOLUME_SHARE = 0.5  # of a panel's height, for the largest bar of volume
Series = list[list[float | None]]


def chart_of(listing: Listing, chart: Chart, width: float) -> tuple[str, list[Drawing]]:
    """A caption, and drawings that a page may break between. Total rows are not drawn."""
    x, ys = listing.column(chart.x), [listing.column(name) for name in chart.y]
    series: Series = [listing.frame[y.name].to_list() for y in ys]
    rows = [
        row
        for row in range(len(listing.frame))
        if row not in listing.totals and any(values[row] is not None for values in series)
    ]
    if chart.volume:
        rows = [row for row in rows if listing.frame[chart.volume][row] is not None]
    caption = f"{joined([ys[0].label, *(running(y.label) for y in ys[1:])])}, by {running(x.label)}"
    if not rows or listing.chart_rows == {}:
        return caption, []
    drawings = []
    if len(ys) > 1:
        drawings.append(Drawing(width, LEGEND_HEIGHT))
        legend = [(y.label, _color(at)) for at, y in enumerate(ys)]
        if chart.volume:
            legend.append((f"{listing.column(chart.volume).label}, relative to the largest", FAINT))
        drawings[0].legend((0, 6), legend)
    if chart.kind == "bar" and x.kind is Kind.NAME and not chart.by:
        groups = dict(listing.chart_rows or {"": rows})
        longest, most = (
            max(map(len, groups.values())),
            MOST_BARS if len(groups) == 1 else MOST_IN_GROUP,
        )
        if len(listing.keys) > 1 or longest > most:
            caption += f": the largest {most}" if longest > most else ", largest first"
            sizes = {row: max(abs(values[row] or 0) for values in series) for row in rows}
            groups = {
                title: sorted(members, key=lambda row: -sizes[row])[:most]
                for title, members in groups.items()
            }
        return caption, [*drawings, _tornado(listing, ys, series, groups, width)]
    return caption, [*drawings, *_panels(listing, chart, series, rows, width)]


def _tornado(
    listing: Listing,
    ys: list[Column],
    series: Series,
    groups: Mapping[str, Sequence[int]],
    width: float,
) -> Drawing:
    """Horizontal bars, under the heading of each group."""
    rows = [row for members in groups.values() for row in members]
    labels = {
        row: shorten(listing.row_title(listing.keys, row), 75, placeholder="…") for row in rows
    }
    lines: list[str | int] = []
    for title, members in groups.items():
        if title:
            lines.append(title)
        lines.extend(members)
    left = min(max(text_width(label, LABEL_SIZE) for label in labels.values()), width / 2) + 8
    slot = BAR_HEIGHT * len(ys) + 4
    drawing = Drawing(width, slot * len(lines) + 16)
    axis = Axis.over([0, *_known(series, rows)], left + 30, width - 34, steps=6)
    for x, label in axis.labels(percent=ys[0].kind is Kind.CHANGE):
        drawing.line([(x, 0), (x, slot * len(lines))], FAINT)
        drawing.text((x, slot * len(lines) + 8), label, color=GREY)
    for position, row in enumerate(lines):
        if isinstance(row, str):
            drawing.title((0, (position + 0.5) * slot), row, TITLE_SIZE)
            continue
        drawing.text((0, (position + 0.5) * slot), labels[row], "left")
        for at, (y, values) in enumerate(zip(ys, series, strict=True)):
            if (value := values[row]) is not None:
                top, end = position * slot + 2 + at * BAR_HEIGHT, axis.at(value)
                drawing.box((axis.at(0), top), (end, top + BAR_HEIGHT - 1), _color(at))
                beside = (end + (-3 if value < 0 else 3), top + 4)
                drawing.text(beside, listing.texts[y.name][row], "right" if value < 0 else "left")
    drawing.line([(axis.at(0), 0), (axis.at(0), slot * len(lines))], GREY)
    return drawing


def _panels(
    listing: Listing, chart: Chart, series: Series, rows: list[int], width: float
) -> Iterator[Drawing]:
    by = [listing.column(name) for name in chart.by]
    if listing.frame[rows].select(*chart.by, chart.x).is_duplicated().any():
        by = [key for key in listing.keys if key.name != chart.x]
    panels: dict[str, list[int]] = {}
    for row in rows:
        panels.setdefault(listing.row_title(by, row), []).append(row)
    points = max(map(len, panels.values()))
    across = min(len(panels), 2 if points > 24 or len(panels) == 4 else 3)
    if points * len(series) > 80 and chart.kind == "bar":
        across = 1
    elif points <= 12 and listing.column(chart.x).kind is not Kind.TEXT:
        across = max(across, 2)
    titles = [wrap(title, int(width / across / 4.2), max_lines=3) for title in panels]
    top = 21 + TITLE_LINE * (max(1, *map(len, titles)) - 1)
    for position, (title, members) in enumerate(zip(titles, panels.values(), strict=True)):
        if position % across == 0:
            drawing = Drawing(width, PANEL_HEIGHT)
        left = position % across * width / across
        for line, words in enumerate(title):
            drawing.title((left, 8 + TITLE_LINE * line), words, TITLE_SIZE)
        corner, right = (left + AXIS_WIDTH, top), left + width / across - 12
        _plot(drawing, listing, chart, series, members, corner, right)
        if position % across == across - 1 or position == len(panels) - 1:
            yield drawing


def _plot(
    drawing: Drawing,
    listing: Listing,
    chart: Chart,
    series: Series,
    rows: list[int],
    corner: Point,
    right: float,
) -> None:
    left, top = corner
    bottom, is_bar = PANEL_HEIGHT - 20, chart.kind == "bar"
    kind = listing.column(chart.y[0]).kind
    base = 1 if kind is Kind.FACTOR else 0
    axis = Axis.over([*_known(series, rows), *([base] if is_bar else [])], bottom, top)
    axis.rule(drawing, left, right, percent=kind is Kind.CHANGE)
    shares, least_gap = _spacing(listing, chart, rows)
    slot = (right - left) * least_gap / (1 + least_gap)
    places = [left + slot / 2 + share * (right - left - slot) for share in shares]
    volumes = listing.frame[chart.volume].gather(rows).to_list() if chart.volume else []
    for x, volume in zip(places, volumes, strict=False):
        height = VOLUME_SHARE * (bottom - top) * volume / (max(volumes) or 1)
        drawing.box((x - 0.3 * slot, bottom), (x + 0.3 * slot, bottom - height), FAINT)
    for at, values in enumerate(series):
        known = [(x, values[row]) for x, row in zip(places, rows, strict=True)]
        points = sorted((x, axis.at(value)) for x, value in known if value is not None)
        if not is_bar and (chart.kind == "line" or at > 0):
            drawing.line(points, _color(at), 1)
        bar = min(0.72 * slot, 26) / len(series)
        for x, y in points:
            if is_bar:
                edge = x + (at - len(series) / 2) * bar
                drawing.box((edge, axis.at(base)), (edge + bar, y), _color(at))
            elif chart.kind == "line" or at == 0:
                drawing.dot((x, y), _color(at))
    if is_bar:
        drawing.line([(left, axis.at(base)), (right, axis.at(base))], GREY)
    labels = [listing.texts[chart.x][row] for row in rows]
    _label(drawing, sorted(zip(places, labels, strict=True)), bottom, listing.column(chart.x))


def _label(drawing: Drawing, labels: list[tuple[float, str]], y: float, column: Column) -> None:
    """As many as fit. A missing year can be inferred and a code cannot, so codes get two lines."""
    room = max(text_width(label, LABEL_SIZE) for _, label in labels) + (1 if column.is_text else 5)
    free = [-math.inf] * (2 if column.is_text else 1)
    for x, label in labels:
        if (line := next((at for at, edge in enumerate(free) if x >= edge), None)) is not None:
            drawing.line([(x, y), (x, y + 2)], GREY)
            drawing.text((x, y + 7 + 7.5 * line), label, color=GREY)
            free[line] = x + room


def _spacing(listing: Listing, chart: Chart, rows: list[int]) -> tuple[list[float], float]:
    """Each row's place from 0 to 1, and the least gap. Time keeps its scale, gaps and all."""
    column, values = listing.column(chart.x), listing.frame[chart.x].gather(rows).to_list()
    is_scaled = column.kind in (Kind.YEAR, Kind.DATE) or (column.is_number and chart.kind != "bar")
    if not is_scaled or None in values:
        values = list(range(len(rows)))
    values = [value.toordinal() if isinstance(value, date) else value for value in values]
    low, span = min(values), max(values) - min(values)
    if not span:
        return [0.5] * len(rows), 1
    ordered = sorted(set(values))
    least = min(later - earlier for earlier, later in pairwise(ordered))
    return [(value - low) / span for value in values], least / span


def _known(series: Series, rows: list[int]) -> list[float]:
    return [value for values in series for row in rows if (value := values[row]) is not None]


def _color(position: int) -> str:
    return COLORS[position % len(COLORS)]
