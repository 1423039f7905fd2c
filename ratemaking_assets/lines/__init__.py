"""The graphs that compute reviews: the packages here, and those that other packages register."""

import pkgutil
from functools import cache
from importlib import import_module
from os import PathLike
from pathlib import Path

from ratemaking_assets.folders.folder import ReviewFolder, find_review
from ratemaking_assets.folders.names import resembled
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.problems import InputError, Problem, listed

ENTRY_POINTS = "ratemaking_assets.lines"
ANY_LINE = "rate_review"  # the kind that reviews a line of any name


def line_names() -> list[str]:
    """Every kind of review: ours, then the registered ones."""
    return [*_own_names(), *_registered()]


def get_line(name: str) -> Line:
    """The graph of a kind. Only that one is imported, which keeps a preview quick."""
    if name in _own_names():
        line: Line = import_module(f"{__name__}.{name}").LINE
        return line
    if name in _registered():
        return _load(name)
    nearest = resembled(name, line_names())
    known = f"Did you mean {nearest}?" if nearest else f"Use one of: {listed(line_names())}."
    fix = f'{known} For a line of your own, put kind = "{ANY_LINE}" at the top of review.toml.'
    raise InputError(Problem(f"there is no line named {name}", fix))


def registered_source(name: str) -> Path | None:
    """The top package or module of a registered line, which is part of a review's fingerprint."""
    if name in _own_names() or name not in _registered():
        return None
    get_line(name)
    top = import_module(_registered()[name].partition(":")[0].partition(".")[0])
    return Path(next(iter(top.__path__)) if hasattr(top, "__path__") else str(top.__file__))


def open_review(folder: ReviewFolder | str | PathLike[str]) -> Review:
    """The review in that folder, or the only one below it."""
    if not isinstance(folder, ReviewFolder):
        folder = find_review(folder)
    return Review(get_line(folder.kind), folder)


def _own_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__) if module.name != "common"]


@cache
def _registered() -> dict[str, str]:
    """Each registered line's `module:name`. A package cannot replace one of our lines."""
    from importlib.metadata import entry_points  # slow to import, and our lines do not need it

    points = sorted(entry_points(group=ENTRY_POINTS), key=lambda point: point.name)
    return {point.name: point.value for point in points if point.name not in _own_names()}


def _load(name: str) -> Line:
    target = _registered()[name]
    fix = "Correct the package that registers it, or uninstall it."
    try:
        line = pkgutil.resolve_name(target)
    except Exception as error:  # another package's code may raise anything
        cause = f"the line {name} cannot be loaded from {target}: {error!r}"
        raise InputError(Problem(cause, fix)) from error
    if not isinstance(line, Line) or line.name != name:
        raise InputError(Problem(f"{target} is not a Line named {name}", fix))
    return line
