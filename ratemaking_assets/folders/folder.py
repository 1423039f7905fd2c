"""A review's folder: `<line>/<review date>/<state>`, with shared tables one level up."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from os import PathLike
from pathlib import Path

from ratemaking_assets.folders.files import entries, is_hidden, stem, table_files
from ratemaking_assets.folders.names import snake_case, spelled
from ratemaking_assets.folders.states import state_code
from ratemaking_assets.methods.periods import is_quarter_end
from ratemaking_assets.problems import InputError, Problem, listed

SETTINGS_FILE = "review.toml"
PREVIOUS_SELECTIONS = "previous/selections.csv"  # set aside by `new --from`, and never read
EXAMPLES = Path(__file__).parent.parent / "examples"
QUARTER_ENDS = {"1": "0331", "2": "0630", "3": "0930", "4": "1231"}
LAYOUT = "A review belongs in <line>/<review date>/<state>, as in homeowners/2014-09-30/PA."

KIND = re.compile(r"""^[ \t\ufeff"']*kind["' \t]*=([^#\n]*)""", re.IGNORECASE | re.MULTILINE)
SETTINGS_HEAD = 1_000_000  # bytes searched for the kind


@dataclass(frozen=True, order=True)
class ReviewFolder:
    """One line, one review date and one state.

    `line` is the user's name for the line. `kind` names the graph that computes it: the `kind` in
    its settings, or else the line's name.
    """

    line: str
    review_date: date
    state: str
    path: Path
    kind: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", self.kind or self.line)

    @classmethod
    def at(cls, path: Path) -> "ReviewFolder":
        path = _located(path)
        dated = path.parent
        if (review_date := quarter_end_named(dated.name)) is None:
            cause = f"the folder above, {dated.name!r}, is not the last day of a quarter"
            raise InputError(Problem(cause, LAYOUT, file=path))
        line = spelled(dated.parent.name, entries(EXAMPLES)) or snake_case(dated.parent.name)
        folder = cls(line, review_date, state_code(path.name), path)
        return replace(folder, kind=_stated_kind(folder.settings_file))

    def __str__(self) -> str:
        return f"{self.state} {self.line} {self.review_date}"

    @property
    def settings_names(self) -> list[str]:
        return [name for name in entries(self.path) if _is_settings(name)]

    @property
    def settings_file(self) -> Path:
        return self.path / next(iter(self.settings_names), SETTINGS_FILE)

    @property
    def published(self) -> Path:
        return self.path / (spelled("published", entries(self.path)) or "published")

    def previous(self) -> "ReviewFolder | None":
        """The latest earlier review of this state, among the line's folders."""
        line_folder, found = self.path.parent.parent, []
        for dated in entries(line_folder):
            if (day := quarter_end_named(dated)) and day < self.review_date:
                names = (n for n in entries(line_folder / dated) if state_code(n) == self.state)
                found += [ReviewFolder.at(line_folder / dated / name) for name in names]
        return max((folder for folder in found if folder.settings_names), default=None)

    def files_of(self, table: str) -> list[Path]:
        """The files that hold a table: the state's own, or else those that states share."""
        for folder in (self.path, self.path.parent):
            if files := table_files(folder, table):
                return files
        return []

    def folders_of(self, table: str) -> list[Path]:
        """The folders named after a table, as far up as `files_of` looks."""
        found: list[Path] = []
        for folder in (self.path, self.path.parent):
            named = (folder / name for name in entries(folder) if spelled(stem(name), [table]))
            found += filter(Path.is_dir, named)
            if table_files(folder, table):
                break
        return found


def quarter_end_named(name: str) -> date | None:
    """`2014-09-30`, `20140930`, `9-30-2014` or `2014 Q3`. No quarter's end is ambiguous."""
    match re.findall(r"q|[0-9]+|[^\W_]", name.lower()):
        case [year, "q", quarter] | ["q", quarter, year] if quarter in QUARTER_ENDS:
            digits = year + QUARTER_ENDS[quarter]
        case [month, day, year] if len(year) == 4:
            digits = f"{year}{month:0>2}{day}"
        case [year, month, day]:
            digits = f"{year}{month:0>2}{day}"
        case parts:
            digits = "".join(parts)
    try:
        named = date.fromisoformat(digits)
    except ValueError:
        return None
    return named if is_quarter_end(named) and 1900 <= named.year <= 2200 else None


def review_paths(root: str | PathLike[str]) -> list[Path]:
    """Every folder at or below `root` that holds a review's settings."""
    return sorted(Path(folder) for folder, _, names in walk(root) if any(map(_is_settings, names)))


def walk(root: str | PathLike[str]) -> Iterator[tuple[str, list[str], list[str]]]:
    """As `os.walk`, without hidden folders. It follows links, except those that lead back up."""
    for folder, subfolders, names in os.walk(root, followlinks=True):
        subfolders[:] = [
            name for name in subfolders if not is_hidden(name) and not _is_loop(Path(folder, name))
        ]
        yield folder, subfolders, names


def find_reviews(root: str | PathLike[str]) -> list[ReviewFolder]:
    """The reviews at or below `root`: at least one."""
    if paths := review_paths(root):
        return sorted(set(map(ReviewFolder.at, paths)))
    raise InputError(Problem(f"no {SETTINGS_FILE} in or below it", LAYOUT, file=Path(root)))


def find_review(root: str | PathLike[str]) -> ReviewFolder:
    """The only review at or below `root`."""
    first, *others = find_reviews(root)
    if others:
        cause = f"it holds {1 + len(others)} reviews: {listed([first, *others])}"
        raise InputError(Problem(cause, "Name the folder of one of them.", file=Path(root)))
    return first


def default_root() -> Path:
    """The default folder of reviews: `./reviews`, or else the packaged examples."""
    own = Path("reviews")
    return own if own.is_dir() else EXAMPLES


def _is_loop(path: Path) -> bool:
    if not path.is_symlink():
        return False
    target = path.resolve()
    return any(above.resolve().is_relative_to(target) for above in path.absolute().parents)


def _located(path: Path) -> Path:
    """A link names the review. Its target is used if that is the same review, with its tables."""
    link, target = Path(os.path.abspath(path)), path.resolve()  # noqa: PTH100
    review_date = quarter_end_named(link.parent.name)
    if link == target or review_date is None or not link.is_dir():
        return target
    is_same = (
        quarter_end_named(target.parent.name) == review_date
        and state_code(target.name) == state_code(link.name)
        and (
            spelled(target.parent.parent.name, [link.parent.parent.name, *entries(EXAMPLES)])
            is not None
        )
    )
    return (
        target if is_same and (_has_files(target.parent) or not _has_files(link.parent)) else link
    )


def _has_files(folder: Path) -> bool:
    return any((folder / name).is_file() for name in entries(folder))


def _is_settings(name: str) -> bool:
    return stem(name).lower() == SETTINGS_FILE


def _stated_kind(settings_file: Path) -> str:
    """Found without parsing the file, so that a review with broken settings still has a graph."""
    try:
        with settings_file.open("rb") as stream:
            head = stream.read(SETTINGS_HEAD)
    except OSError:
        return ""  # reported when the settings are read
    # Dropping zero bytes turns UTF-16 into ASCII.
    text = head.replace(b"\0", b"").decode(errors="ignore").replace("\r", "\n")
    found = KIND.search(re.split(r"(?m)^\s*\[", text, maxsplit=1)[0])
    stated = found[1] if found else ""
    return spelled(stated, entries(EXAMPLES)) or snake_case(stated)
