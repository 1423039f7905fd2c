"""A comparison of two reviews as text for a terminal."""

from collections.abc import Sequence

import polars as pl
from tabulate import tabulate

from ratemaking_assets.analysis.comparison import Difference
from ratemaking_assets.schemas.fields import label_of

MOVES_METHOD = (
    "Each step swaps its inputs from old to new, after the steps before it. "
    "Moves are in points of the indicated change."
)


def differences_text(differences: Sequence[Difference]) -> str:
    if not differences:
        return "No input, setting or selection differs."
    rows = [(label_of(each.driver), each.name, each.detail) for each in differences]
    headers = ["Driver", "What differs", "From old to new"]
    return tabulate(rows, headers, disable_numparse=True, maxcolwidths=[None, None, 70])


def moves_text(moves: pl.DataFrame) -> str:
    """A row for each segment, and a column for each step."""
    # An unrounded review moves by less than the tenth of a point that a filing prints.
    places = 1 if (moves["change"].round(3) == moves["change"]).all() else 3
    panels = waterfall_panels(moves)
    rows = [
        [segment, *(f"{change:+z.{places}%}" for _, change in steps)]
        for segment, steps in panels.items()
    ]
    steps = [step.replace(" and ", " and\n") for step, _ in next(iter(panels.values()))]
    alignment = ["left", *["right"] * len(steps)]
    table = tabulate(rows, ["Segment", *steps], disable_numparse=True, colalign=alignment)
    return f"{table}\n\n{MOVES_METHOD}"


def waterfall_panels(moves: pl.DataFrame) -> dict[str, list[tuple[str, float]]]:
    return {
        label_of(str(segment)): [
            (label_of(step.replace(" ", "_")), change)
            for step, change in steps.select("step", "change").iter_rows()
        ]
        for (segment,), steps in moves.group_by("segment", maintain_order=True)
    }
