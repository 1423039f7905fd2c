"""Distributes a statewide wind provision to the territories."""

from ratemaking_assets.formulas import Formula, count_of, sum_of, when, worded


def share_of_expected(expected: Formula) -> Formula:
    """A territory's share of expected wind losses. The shares are equal if none are expected."""
    statewide = sum_of(expected, over="territory")
    share, equal = expected / statewide, 1 / count_of(expected, over="territory")
    return worded(when(statewide > 0, share, equal), "{share}", share=share)
