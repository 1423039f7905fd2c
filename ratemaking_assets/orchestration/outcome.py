"""How a review's run ended."""

from collections.abc import Sequence
from dataclasses import dataclass

from ratemaking_assets.alerts.notices import Alert
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import Problem


@dataclass(frozen=True)
class Outcome:
    folder: ReviewFolder
    problems: Sequence[Problem] = ()  # none if the review and its package are stored
    warnings: Sequence[str] = ()  # the names of the warning checks that found something
    is_unchanged: bool = False
    run_id: str | None = None
    is_draft: bool = False  # its problems are those of a new draft, and raise no alert

    @property
    def alert(self) -> Alert:
        folder = self.folder
        return Alert(folder.line, folder.state, folder.review_date, self.problems, self.run_id)
