"""The picture of `ratemaking diff`: from the old indicated change to the new, move by move."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import accumulate
from pathlib import Path
from textwrap import wrap

from ratemaking_assets.filing.charts.drawing import BLUE, GREY, NAVY, RUST, Axis, Drawing
from ratemaking_assets.filing.files import write_whole
from ratemaking_assets.filing.pdf.typesetting import Format, text_width, typeset
from ratemaking_assets.problems import InputError, Problem

FORMATS: dict[str, Format] = {".png": "png", ".svg": "svg", ".pdf": "pdf"}
SLOT, AXIS_WIDTH, PANEL_HEIGHT, HEAD = 54, 40, 170, 44


def draw_waterfall(
    title: str, panels: Mapping[str, Sequence[tuple[str, float]]], file: Path
) -> None:
    """A panel's first and last items are levels, and those between are moves, all as fractions."""
    if (output_format := FORMATS.get(file.suffix.lower())) is None:
        fix = f"End its name with one of: {', '.join(FORMATS)}."
        raise InputError(Problem("a chart cannot be drawn in this format", fix, file=file))
    across = 1 if len(panels) < 3 else 2
    width = AXIS_WIDTH + SLOT * max([5, *map(len, panels.values())]) + 16
    drawing = Drawing(
        max(across * width, text_width(title, 13)), HEAD + -(-len(panels) // across) * PANEL_HEIGHT
    )
    drawing.title((0, 6), title, 12)
    drawing.legend((0, 25), [("Indicated change", NAVY), ("Move up", RUST), ("Move down", BLUE)])
    for position, (name, items) in enumerate(panels.items()):
        row, column = divmod(position, across)
        left, top = column * width, HEAD + row * PANEL_HEIGHT
        drawing.title((left, top + 5), name)
        _panel(drawing, items, left + AXIS_WIDTH, left + width - 16, top)
    write_whole({file: typeset("picture", asdict(drawing), output_format)})


def _panel(
    drawing: Drawing, items: Sequence[tuple[str, float]], left: float, right: float, top: float
) -> None:
    values = [value for _, value in items]
    ends = [*accumulate(values[:-1]), values[-1]]
    starts = [0, *ends[:-2], 0]
    bottom, slot = top + PANEL_HEIGHT - 44, (right - left) / len(items)
    axis = Axis.over([0, *ends], bottom, top + 26)
    axis.rule(drawing, left, right, percent=True)
    drawing.line([(left, axis.at(0)), (right, axis.at(0))], GREY)
    for position, (label, value) in enumerate(items):
        x, half = left + (position + 0.5) * slot, 0.32 * slot
        start, end = axis.at(starts[position]), axis.at(ends[position])
        is_last = position == len(items) - 1
        color = NAVY if position == 0 or is_last else RUST if value > 0 else BLUE
        drawing.box((x - half, start), (x + half, end), color)
        drawing.line([(x - half, end), (x + (half if is_last else slot - half), end)], GREY)
        drawing.text((x, min(start, end) - 6), f"{value:+.2%}" if round(value, 4) else "0.00%")
        for line, words in enumerate(wrap(label, int(slot / 3.8), max_lines=3, placeholder="…")):
            drawing.text((x, bottom + 9 + 9 * line), words)
