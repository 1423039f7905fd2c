"""The reviews under a folder, where one that is misplaced must not hide the others."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ratemaking_assets.folders.folder import ReviewFolder, default_root, review_paths
from ratemaking_assets.problems import InputError, Problem, listed

REVIEWS = "RATEMAKING_REVIEWS"


def reviews_root() -> Path:
    """Where the definitions look: `RATEMAKING_REVIEWS`, or else `./reviews` or the examples."""
    return Path(os.environ.get(REVIEWS) or default_root()).expanduser().resolve()


@dataclass(frozen=True)
class Survey:
    folders: list[ReviewFolder]  # one for each line, date and state
    twins: dict[ReviewFolder, Problem]  # of those, the ones that stand in two places
    misplaced: dict[Path, Problem]  # no line or no review date can be told from the path

    @classmethod
    def of(cls, root: Path, check_line: Callable[[str], object]) -> "Survey":
        """`check_line` raises `InputError` for a name that is not a line's."""
        places: dict[str, set[ReviewFolder]] = defaultdict(set)
        misplaced = {}
        for path in review_paths(root):
            try:
                folder = ReviewFolder.at(path)
                check_line(folder.line)
            except InputError as error:
                misplaced[path] = replace(error.problems[0], file=path)
            else:
                places[str(folder)].add(folder)
        twins = {
            min(same): Problem(
                f"{name} stands in {len(same)} folders: {listed(sorted(f.path for f in same))}",
                "Keep one of them, or name the one to run.",
            )
            for name, same in places.items()
            if len(same) > 1
        }
        return cls(sorted(map(min, places.values())), twins, misplaced)
