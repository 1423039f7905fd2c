"""How a review's run ended."""

from collections.abc import Sequence
from dataclasses import dataclass

from ratemaking_assets.orchestration.alerts import Alert
from ratemaking_assets.problems import Problem
from ratemaking_assets.review.folder import ReviewFolder


@dataclass(frozen=True)
class Outcome:
    folder: ReviewFolder
    problems: Sequence[Problem] = ()  # none if the store now holds the review
    warnings: Sequence[str] = ()  # the names of the warning checks that found something
    is_unchanged: bool = False
    run_id: str | None = None

    @property
    def alert(self) -> Alert:
        folder = self.folder
        return Alert(folder.line, folder.state, folder.review_date, self.problems, self.run_id)
