"""Fits grids to the page: smaller type, landscape, bands of columns, or pieces side by side."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from ratemaking_assets.filing.pdf.grids import Grid, Group, Head, Style
from ratemaking_assets.filing.pdf.tables import INSET, LONGEST_WORD, Block, table_of
from ratemaking_assets.filing.pdf.typesetting import text_width

# Lengths are points. The margins in filing.typ leave these widths.
PORTRAIT, LANDSCAPE, GUTTER = 504, 684, 16
SIZES = (9, 8, 7.2)
# Widths of columns are ems, so that they hold at any size.
PADDING, DIGEST_LETTER = 2 * INSET + 0.05, 0.5
WRAPS_AT, MOST_SLACK, HEAD_LINES = 7, 10, 3
WHOLE_ROWS, PIECE_ROWS, FOLDS_FROM, MOST_FOLDS = 26, 44, 20, 4
LONG_TABLE = 100  # rows, from which a table runs on from page to page in smaller type


@dataclass(frozen=True)
class Need:
    """The ems that a column must have, and those that would save it from wrapping."""

    least: float
    most: float
    is_figure: bool = False
    is_tight: bool = False


def fitted(
    grids: list[Grid], *, may_turn: bool = True, has_terms: bool = False
) -> tuple[list[Block], bool]:
    """Rows of tables, and whether they need a landscape page."""
    blocks: list[Block] = []
    is_landscape = False
    for grid in grids:
        needs = _needs(grid)
        least = sum(need.least for need in needs)
        pages = (PORTRAIT,) if grid.is_spread or not may_turn else (PORTRAIT, LANDSCAPE)
        wraps = sum(need.most for need in needs) * SIZES[0] > 1.4 * PORTRAIT
        is_dense = has_terms or not grid.heads[-1].is_figure
        is_long = len(grid.rows) > (WHOLE_ROWS if is_dense else LONG_TABLE)
        sizes = SIZES[1:] if wraps or is_long else SIZES
        fits = [(page, size) for page in pages for size in sizes if least * size <= page]
        if fits:
            page, size = fits[0]
            is_landscape |= page == LANDSCAPE
            blocks += _placed(grid, needs, page, size)
            continue
        for band in _bands(grid.heads, needs, PORTRAIT / SIZES[-1]):
            blocks += _placed(grid.only(band), [needs[at] for at in band], PORTRAIT, SIZES[-1])
    return blocks, is_landscape


def _needs(grid: Grid) -> list[Need]:
    needs = []
    for head, cells in zip(grid.heads, zip(*grid.rows, strict=True), strict=True):
        if cells[0].style is Style.DIGEST:
            width = DIGEST_LETTER * len(cells[0].text) + PADDING
            needs.append(Need(width, width))
            continue
        # A figure's width follows its length, so only the longest need measuring.
        longest = max(len(cell.text) for cell in cells) - 1 if head.is_figure else 0
        widest = max(
            text_width(line, bold=bool(style))
            for text, style in {cell for cell in cells if len(cell.text) >= longest}
            for line in text.split("\n")
        )
        label = 1.2 * text_width(head.label, bold=True) / HEAD_LINES
        label = max(label, _longest_word([head.label]), 1.5)
        least = widest
        if not head.is_figure and widest > WRAPS_AT:
            word = min(_longest_word([cell.text for cell in cells]), LONGEST_WORD)
            least = min(widest, max(math.sqrt(WRAPS_AT * widest), word), LONGEST_WORD)
        least, widest = max(least, label) + PADDING, max(widest, label) + PADDING
        needs.append(Need(least, widest, head.is_figure, head.is_tight))
    return needs


def _longest_word(texts: list[str]) -> float:
    words = {word for text in set(texts) for word in re.split(r"\s|(?<=[a-z]-)", text)}
    return max((text_width(word, bold=True) for word in words), default=0)


def _bands(heads: list[Head], needs: list[Need], room: float) -> Iterator[list[int]]:
    """Even bands of columns, each with the keys. Columns under one heading stay together."""
    keys = [at for at, head in enumerate(heads) if head.is_key]
    others = [at for at, head in enumerate(heads) if not head.is_key]
    units = [
        list(unit)
        for _, unit in groupby(others, lambda at: (heads[at].number and heads[at].over) or at)
    ]
    widths = [sum(needs[at].least for at in unit) for unit in units]
    room -= sum(needs[at].least for at in keys)
    even = sum(widths) / math.ceil(sum(widths) / max(room, 1))
    band: list[int] = []
    used = 0.0
    for unit, width in zip(units, widths, strict=True):
        if band and (used + width > room or used >= even):
            yield keys + band
            band, used = [], 0
        band, used = band + unit, used + width
    yield keys + band


def _placed(grid: Grid, needs: list[Need], page: float, size: float) -> Iterator[Block]:
    """A long and narrow table stands in pieces side by side, and any other under itself."""
    count, natural = len(grid.rows), sum(need.most for need in needs)
    room = {each: int((page + GUTTER) // (each * natural + GUTTER)) for each in SIZES[:2]}
    folds = _folds(grid, max(room.values()))
    if folds == 1:
        widths = _widths(needs, page / size)
        is_prose = not grid.heads[-1].is_figure
        runs_on = is_prose or (count > LONG_TABLE and not grid.is_spread)
        for groups in [grid.groups] if runs_on else _batches(grid.groups):
            is_whole = _lines(groups, needs, widths) <= (
                PIECE_ROWS if grid.is_spread else WHOLE_ROWS
            )
            table = table_of(grid.heads, groups, widths, size, whole=is_whole)
            yield {"tables": [table], "whole": is_whole}
        return
    # Smaller type puts two rows of pieces on a page, with their footnotes.
    is_tall = count > folds * FOLDS_FROM and len(grid.groups) > folds
    size = SIZES[1] if is_tall else max(each for each in room if room[each] >= folds)
    widths = _widths(needs, ((page + GUTTER) / folds - GUTTER) / size)
    is_even = len(grid.groups) > 1 and max(len(of.rows) for of in grid.groups) <= PIECE_ROWS
    pieces = [[group] for group in grid.groups] if is_even else list(_cut(grid.groups, folds))
    for first in range(0, len(pieces), folds):
        abreast = pieces[first : first + folds]
        yield {
            "tables": [table_of(grid.heads, piece, widths, size) for piece in abreast],
            "whole": max(_lines(piece, needs, widths) for piece in abreast) <= PIECE_ROWS,
        }


def _folds(grid: Grid, room: int) -> int:
    """How many pieces stand abreast: as few as need no more rows of pieces."""
    count, groups = len(grid.rows), len(grid.groups)
    if room < 2 or count < 4 * groups:
        return 1
    # A short table is worth folding only if that puts all its groups abreast.
    if count <= (FOLDS_FROM if 1 < groups <= room else PIECE_ROWS):
        return 1
    is_even = groups > 1 and max(len(group.rows) for group in grid.groups) <= PIECE_ROWS
    pieces = groups if is_even else math.ceil(count / FOLDS_FROM)
    tiers = math.ceil(pieces / min(room, MOST_FOLDS))
    return math.ceil(pieces / tiers)


def _batches(groups: list[Group]) -> Iterator[list[Group]]:
    """Groups that are few enough rows to keep on one page, or else one long group."""
    batch: list[Group] = []
    for group in groups:
        if batch and sum(len(each.rows) for each in [*batch, group]) > WHOLE_ROWS:
            yield batch
            batch = []
        batch.append(group)
    yield batch


def _lines(groups: list[Group], needs: list[Need], widths: list[float]) -> int:
    """About how tall the rows are: a table that is kept whole must not be taller than a page."""
    wrapping = [at for at, need in enumerate(needs) if need.most > need.least]

    def lines(text: str, width: float) -> int:
        return sum(math.ceil(text_width(line) / (width - PADDING)) for line in text.split("\n"))

    return sum(
        max([1, *(lines(row[at].text, widths[at]) for at in wrapping)])
        for group in groups
        for row in group.rows
    )


def _cut(groups: list[Group], folds: int) -> Iterator[list[Group]]:
    """Pieces of equal length, as many as fill their last row."""
    rows = [(group, position) for group in groups for position in range(len(group.rows))]
    count = folds * math.ceil((len(rows) + 2 * len(groups) - 2) / PIECE_ROWS / folds)
    length = math.ceil(len(rows) / count)
    for first in range(0, len(rows), length):
        piece = []
        for _, members in groupby(rows[first : first + length], lambda row: id(row[0])):
            (group, start), *others = members
            title = f"{group.title}, continued" if start and group.title else group.title
            piece.append(Group(title, group.rows[start : start + 1 + len(others)]))
        yield piece


def _widths(needs: list[Need], room: float) -> list[float]:
    """Spare room goes first to the columns that wrap, then to even the figures, then to all."""
    spare = room - sum(need.least for need in needs)
    wanted = sum(need.most - need.least for need in needs)
    if spare < 0:
        return [need.least * room / (room - spare) for need in needs]
    if wanted > spare:
        # By the root, so that one long text does not squeeze the short ones.
        shares = [math.sqrt(need.most - need.least) for need in needs]
        return [n.least + spare * s / sum(shares) for n, s in zip(needs, shares, strict=True)]
    widths = [need.most for need in needs]
    widest = max((need.most for need in needs if need.is_figure), default=0)
    even = [widest if need.is_figure else need.most for need in needs]
    if sum(even) <= room:
        widths = even
    loose = [not need.is_tight for need in needs]
    slack = (room - sum(widths)) / sum(loose)
    slack = MOST_SLACK / 2 if slack > MOST_SLACK else slack
    return [width + slack * is_loose for width, is_loose in zip(widths, loose, strict=True)]
