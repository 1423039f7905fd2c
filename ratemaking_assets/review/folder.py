"""A review's folder: `<line>/<review date>/<state>`, with shared tables one level up."""

from dataclasses import dataclass
from datetime import date
from os import PathLike
from pathlib import Path

from ratemaking_assets.methods.periods import is_quarter_end
from ratemaking_assets.problems import InputError, Problem, listed
from ratemaking_assets.review.names import snake_case

SETTINGS_FILE = "review.toml"
EXAMPLES = Path(__file__).parent.parent / "examples"
LAYOUT = "A review stands in <line>/<review date>/<state>, as in homeowners/2014-09-30/PA."


@dataclass(frozen=True, order=True)
class ReviewFolder:
    """One line, one review date and one state."""

    line: str
    review_date: date
    state: str
    path: Path

    @classmethod
    def at(cls, path: Path) -> "ReviewFolder":
        path = path.resolve()
        try:
            review_date = date.fromisoformat(path.parent.name)
        except ValueError:
            cause = f"the folder above, {path.parent.name!r}, is not a review date"
            raise InputError(Problem(cause, LAYOUT, file=path)) from None
        if not is_quarter_end(review_date):
            cause = f"the review date {review_date} is not the last day of a quarter"
            raise InputError(Problem(cause, "Rename the folder.", file=path.parent))
        return cls(snake_case(path.parent.parent.name), review_date, path.name.upper(), path)

    def __str__(self) -> str:
        return f"{self.state} {self.line} {self.review_date}"

    @property
    def settings_file(self) -> Path:
        return self.path / SETTINGS_FILE

    @property
    def published(self) -> Path:
        return self.path / "published"

    def files_of(self, table: str) -> list[Path]:
        """The files that hold a table: the state's own, or else those that states share."""
        for folder in (self.path, self.path.parent):
            if (file := folder / f"{table}.csv").is_file():
                return [file]
        return []


def review_paths(root: str | PathLike[str]) -> list[Path]:
    """Every folder at or below `root` that holds a review's settings."""
    return sorted(file.parent for file in Path(root).rglob(SETTINGS_FILE))


def find_reviews(root: str | PathLike[str]) -> list[ReviewFolder]:
    """The reviews at or below `root`: at least one."""
    if paths := review_paths(root):
        return sorted(map(ReviewFolder.at, paths))
    raise InputError(Problem(f"no {SETTINGS_FILE} in or below it", LAYOUT, file=Path(root)))


def find_review(root: str | PathLike[str]) -> ReviewFolder:
    """The only review at or below `root`."""
    first, *others = find_reviews(root)
    if others:
        cause = f"it holds {1 + len(others)} reviews: {listed([first, *others])}"
        raise InputError(Problem(cause, "Name the folder of one of them.", file=Path(root)))
    return first


def default_root() -> Path:
    """Where reviews are looked for unasked: `./reviews`, or else the packaged examples."""
    own = Path("reviews")
    return own if own.is_dir() else EXAMPLES
