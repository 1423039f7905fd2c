"""Robust estimates of each figure from the others around it. All are on the log scale."""

from collections.abc import Sequence
from itertools import chain
from statistics import median

NEARBY = 4  # points that estimate one of a series
MAD_TO_DEVIATION = 1.4826


def slope(times: Sequence[float], logs: Sequence[float]) -> float:
    """The median growth, of single steps or of longer ones too, whichever is less steep.

    Three points cannot outvote a wrong figure, so they give none.
    """
    if len(logs) <= 3:
        return 0
    steps = [
        [
            (logs[at + lag] - logs[at]) / (times[at + lag] - times[at])
            for at in range(len(logs) - lag)
        ]
        for lag in range(1, NEARBY + 1)
    ]
    return min(median(steps[0]), median(chain(*steps)), key=abs)


def gaps_in_series(levels: Sequence[float]) -> list[float]:
    """How far each level is from the median of the nearest others."""
    gaps = []
    for index, level in enumerate(levels):
        first = max(0, min(index - NEARBY // 2, len(levels) - NEARBY - 1))
        others = sorted([*levels[first:index], *levels[index + 1 : first + NEARBY + 1]])
        lower, upper = others[(len(others) - 1) // 2], others[len(others) // 2]
        # Measured from the nearer of two middle values, which two wrong figures cannot drag away.
        gaps.append(min(level - lower, level - upper, key=abs))
    return gaps


def gaps_among_peers(logs: Sequence[float]) -> list[float]:
    middle = median(logs)
    return [log - middle for log in logs]


def scatter(gaps: Sequence[float]) -> float:
    """A standard deviation that a few wrong figures do not inflate."""
    return MAD_TO_DEVIATION * median(map(abs, gaps))
