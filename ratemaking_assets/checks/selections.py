"""Selections against their indications or, without one, against the others of their name."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from ratemaking_assets.checks import outliers
from ratemaking_assets.checks.places import located, shown
from ratemaking_assets.checks.results import Check, ReviewWarning, Scan
from ratemaking_assets.graph.declarations import SELECTIONS
from ratemaking_assets.problems import Problem
from ratemaking_assets.settings.selections import Selection

SELECTED_VALUES = "selected_values"
FAR_STEPS = 3
LARGEST_TREND = 0.15  # a year
FEW_PEERS, PEER_DEVIATIONS = 4, 4


def _unlikely_selections(check: Check, scan: Scan) -> Iterator[ReviewWarning]:
    rows = scan.rows(SELECTED_VALUES)
    for row in rows:
        selection, _ = scan.review.line.selections[row["name"]]
        peers = [other["selected"] for other in rows if other["name"] == row["name"]]
        if found := _expectation(row, selection, peers):
            expected, reason = found
            cell = scan.cell(SELECTIONS, {**row, "value": row["selected"]}, "value", expected)
            cause = f"{shown(row['selected'])} is {reason}"
            problem = Problem(
                cause, "Correct it, or acknowledge this warning.", SELECTIONS, "value", cell.keys
            )
            yield ReviewWarning(check, located(scan.review, problem), (cell,))


def _expectation(
    row: dict[str, Any], selection: Selection, peers: list[float]
) -> tuple[float, str] | None:
    selected, indicated = row["selected"], row["indicated"]

    def is_far(other: float) -> bool:
        return bool(round(abs(selected - other) / selection.step, 6) > FAR_STEPS)

    if indicated is not None:
        kind = "indicated" if isinstance(selection.indicated, str) else "default"
        reason = f"far from the {kind} {shown(indicated, 4)}"
        return (indicated, reason) if is_far(indicated) else None
    if selection.low >= 0:
        return None  # not a rate of change, so its peers may be of any size
    usual = median(peers)
    scatter = outliers.scatter(outliers.gaps_among_peers(peers))
    if (
        len(peers) >= FEW_PEERS
        and is_far(usual)
        and abs(selected - usual) > (PEER_DEVIATIONS * scatter)
    ):
        return usual, f"far from the others of its name: expected about {shown(usual, 3)}"
    if abs(selected) > LARGEST_TREND:
        return selected / 10, f"unusual: expected {-LARGEST_TREND} to {LARGEST_TREND}"
    return None


UNLIKELY_SELECTIONS = Check(
    SELECTED_VALUES,
    "selection_far_from_indication",
    "A selection is over three of its steps from the indicated value or, without one, is unusual.",
    (SELECTED_VALUES,),
    _unlikely_selections,
)
