"""The lines of insurance: each package here but `common` is one, and exports its `LINE`."""

import pkgutil
from importlib import import_module
from os import PathLike

from ratemaking_assets.folders.folder import ReviewFolder, find_review
from ratemaking_assets.graph import Line, Review
from ratemaking_assets.problems import InputError, Problem, suggestion


def line_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__) if module.name != "common"]


def get_line(name: str) -> Line:
    """Imports only the line that is asked for, which keeps a preview quick."""
    if name not in line_names():
        raise InputError(Problem(f"there is no line named {name}", suggestion(name, line_names())))
    line: Line = import_module(f"{__name__}.{name}").LINE
    return line


def open_review(folder: ReviewFolder | str | PathLike[str]) -> Review:
    """The review in that folder, or the only one below it."""
    if not isinstance(folder, ReviewFolder):
        folder = find_review(folder)
    return Review(get_line(folder.line), folder)
