"""A fitted table as `tables.typ` reads it. Widths are in ems."""

import re
from collections.abc import Iterator
from itertools import groupby

from ratemaking_assets.filing.pdf.grids import Cell, Group, Head, Style
from ratemaking_assets.filing.pdf.typesetting import text_width

INSET = 0.45  # on each side of a cell, as in tables.typ
LONGEST_WORD, LAST_ROWS = 22, 3
LONG_TEXT = 500  # letters; a longer cell may have to break across pages
BREAK = "\N{ZERO WIDTH SPACE}"
Block = dict[str, object]


def table_of(
    heads: list[Head], groups: list[Group], widths: list[float], size: float, *, whole: bool = True
) -> Block:
    """A table that is not `whole` keeps its last rows together, so that none is alone on a page."""
    is_prose = not heads[-1].is_figure
    whole_rows = is_prose and all(
        len(text) <= LONG_TEXT for group in groups for row in group.rows for text, _ in row
    )
    end: list[list[Cell]] = []
    if not whole and (whole_rows or not is_prose) and len(last := groups[-1].rows) > 1:
        end = last[-LAST_ROWS:]
        groups = [*groups[:-1], Group(groups[-1].title, last[:-LAST_ROWS])]
    return {
        "size": size,
        "widths": widths,
        "prose": is_prose,
        "whole_rows": whole_rows,
        "end": _cells(end),
        "heads": [vars(head) for head in heads],
        "overs": [(over, len(list(run))) for over, run in groupby(head.over for head in heads)],
        "groups": [
            {
                "title": _breakable(group.title),
                "runs": [_cells(group.rows)] if is_prose else list(_runs(group, heads, widths)),
            }
            for group in groups
        ],
    }


def _runs(group: Group, heads: list[Head], widths: list[float]) -> Iterator[Block]:
    """Typst sets plain rows several times faster as spaced lines than as cells."""
    lines = [(row, _line(row, heads, widths)) for row in group.rows]
    for is_plain, run in groupby(lines, lambda pair: bool(pair[1])):
        rows, spaced = zip(*run, strict=True)
        yield {"lines": spaced} if is_plain else _cells(list(rows))


def _line(row: list[Cell], heads: list[Head], widths: list[float]) -> list[tuple[float, str]]:
    """Each text with the gap before it; nothing if one has a style, must wrap or is unmeasured."""
    line, edge, reached = [], 0.0, 0.0
    for (text, style), head, width in zip(row, heads, widths, strict=True):
        length = text_width(text)
        if style or length > width - 2 * INSET or not (text.isascii() and text.isprintable()):
            return []
        if text:
            start = edge + width - 2 * INSET - length if head.is_figure else edge
            line.append((round(start - reached, 3), text))
            reached = start + length
        edge += width
    return line


def _cells(rows: list[list[Cell]]) -> Block:
    return {
        "cells": [
            (text if style is Style.DIGEST else _breakable(text), style)
            for row in rows
            for text, style in row
        ]
    }


def _breakable(text: str) -> str:
    """A word too long for any column, such as an address, may break anywhere."""
    return re.sub(
        r"\S{20,}",
        lambda word: BREAK.join(word[0]) if text_width(word[0]) > LONGEST_WORD else word[0],
        text,
    )
