"""The parallelogram method: how a year's exposure divides among the levels that applied to it."""

import calendar
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise, product
from math import inf

from ratemaking_assets.methods.on_level import Grain
from ratemaking_assets.methods.periods import month_end

NEGLIGIBLE = 1e-12


@dataclass(frozen=True)
class Year:
    """Twelve months of accidents or of policies, with policies written evenly."""

    end: date
    policy_months: int = 12
    by_policy: bool = False
    grain: Grain = "month"

    def groups(
        self, on_writing: Iterable[date], on_earning: Iterable[date] = ()
    ) -> Iterator[tuple[date | None, date | None, float]]:
        """The last change of each kind that a group has had, and the group's share of the year.

        A change `on_writing` applies to policies written from its day. One `on_earning` applies to
        all exposure from its day.
        """
        spans = product(self._spans(on_writing), self._spans(on_earning))
        for (written, a, next_a), (earned, b, next_b) in spans:
            share = self._after(a, b) - self._after(next_a, b)
            share -= self._after(a, next_b) - self._after(next_a, next_b)
            if share > NEGLIGIBLE:
                yield written, earned, min(share, 1.0)

    def _spans(self, changes: Iterable[date]) -> list[tuple[date | None, float, float]]:
        days = sorted(set(changes))
        edges = pairwise([-inf, *map(self._position, days), inf])
        return [(day, *edge) for day, edge in zip([None, *days], edges, strict=True)]

    def _position(self, day: date) -> float:
        """In years from the start of the twelve months."""
        first = month_end(self.end, -12) + timedelta(1)
        if self.grain == "day":
            return (day - first).days / ((self.end - first).days + 1)
        months = 12 * (day.year - first.year) + day.month - first.month
        return (months + (day.day - 1) / calendar.monthrange(day.year, day.month)[1]) / 12

    def _after(self, written: float, earned: float) -> float:
        """The share of the year that is both written and earned from those times on."""
        term = self.policy_months / 12

        def ramp(time: float) -> float:
            """The area under a line that rises from 0 to 1 over a term, and then stays level."""
            return (max(time, 0) ** 2 - max(time - term, 0) ** 2) / (2 * term)

        if self.by_policy:
            start, lag = min(max(written, 0), 1), min(max(earned, 0), 1 + term) - term
        else:
            start, lag = min(max(earned, 0), 1), min(max(written, -term), 1)
        return ramp(1 - lag) - ramp(start - lag)
