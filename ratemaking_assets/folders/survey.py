"""The reviews under a folder. One that is misplaced does not hide the others."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

from ratemaking_assets.folders.folder import ReviewFolder, default_root, review_paths
from ratemaking_assets.folders.states import is_backup_name, states_named_in
from ratemaking_assets.problems import InputError, Problem, listed

REVIEWS = "RATEMAKING_REVIEWS"


def reviews_root() -> Path:
    """Where the definitions look: `RATEMAKING_REVIEWS`, or else `./reviews` or the examples."""
    return Path(os.environ.get(REVIEWS) or default_root()).expanduser().absolute()


@dataclass(frozen=True)
class Survey:
    folders: list[ReviewFolder]  # one for each line, date and state
    duplicates: dict[ReviewFolder, Problem]  # those of them that were found in several folders
    misplaced: dict[Path, Problem]  # the path gives no line or no review date
    warnings: list[Problem] = field(default_factory=list)  # folders that look like backups

    @classmethod
    def of(cls, root: Path, check_kind: Callable[[str], object]) -> "Survey":
        """`check_kind` raises `InputError` for an unknown kind of review."""
        places: dict[str, set[ReviewFolder]] = defaultdict(set)
        misplaced, warnings = {}, []
        for path in review_paths(root):
            try:
                folder = ReviewFolder.at(path)
                check_kind(folder.kind)
            except InputError as error:
                misplaced[path] = replace(error.problems[0], file=path)
                continue
            if is_backup_name(folder.path.name) and path != root:
                fix = "Move it out of the reviews, or rename it after its state."
                warnings.append(Problem("it looks like a backup, so it is not run", fix, file=path))
            else:
                places[str(folder)].add(folder)
        folders = sorted(map(min, places.values()))
        warnings += [
            Problem(
                f"it is stored as the state {folder.state}, which is not {state}",
                f"If it is a copy of {state}, move it out of the reviews.",
                file=folder.path,
            )
            for folder in folders
            for state in states_named_in(folder.path.name)
            if state != folder.state
            and (str(replace(folder, state=state)) in places or is_backup_name(folder.path.name))
        ]
        duplicates = {
            min(same): Problem(
                f"{name} was found in {len(same)} folders: {listed(sorted(f.path for f in same))}",
                "Keep one of them, or name the one to run.",
            )
            for name, same in places.items()
            if len(same) > 1
        }
        return cls(folders, duplicates, misplaced, warnings)

    @property
    def problems(self) -> list[Problem]:
        """All that a user should hear about the folders themselves."""
        return [*self.misplaced.values(), *self.duplicates.values(), *self.warnings]
