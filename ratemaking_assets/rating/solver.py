"""Finds the base rate at which a book's premium comes nearest to a target."""

from collections.abc import Callable

MOST_GROWTH = 1000  # of the base rate, beyond which a target is out of reach


def nearest_rate(
    premium: Callable[[float], float], target: float, start: float, places: int
) -> float | None:
    """The rate to `places`, or None where no rate reaches the target. Premium rises with the rate.

    Each try is a pass over the policies. Premium is nearly linear in the rate, so the secant method
    needs about four. Bisection takes over where a minimum, a cap or rounding defeats it.
    """
    scale = 10.0**places
    tick = first = max(round(start * scale), 1)
    gaps: dict[int, float] = {}
    low, high = 0, MOST_GROWTH * first + 1  # the target lies between these two
    while high - low > 1:
        gaps[tick] = gap = premium(tick / scale) - target
        if gap == 0:
            return tick / scale
        low, high = (tick, high) if gap < 0 else (low, tick)
        before, before_gap = list(gaps.items())[-2] if len(gaps) > 1 else (0, -target)
        if gap != before_gap and len(gaps) < 8:
            guess = round(tick - gap * (tick - before) / (gap - before_gap))
        else:
            guess = (low + high) // 2
        tick = min(max(guess, low + 1), high - 1)
    if low not in gaps or high not in gaps:
        return None
    return min(low, high, key=lambda tick: abs(gaps[tick])) / scale
