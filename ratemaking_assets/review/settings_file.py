"""Reads `review.toml` into a line's settings."""

import json
import tomllib
from collections.abc import Iterator
from typing import TypeVar

import polars as pl
from pydantic import ValidationError

from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.review.folder import ReviewFolder
from ratemaking_assets.review.settings import BY_SEGMENT, FOR_ALL, BySegment, Settings

S = TypeVar("S", bound=Settings)


def read_settings(folder: ReviewFolder, model: type[S]) -> S:
    file = folder.settings_file
    try:
        values = tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        raise InputError(Problem(str(error), table="settings", file=file)) from None
    try:
        return model.model_validate({**values, "review_date": folder.review_date})
    except ValidationError as error:
        problems = []
        for fault in error.errors():
            name = ".".join(str(part) for part in fault["loc"] if part not in (FOR_ALL, BY_SEGMENT))
            problems.append(Problem(f"{name}: {fault['msg']}", table="settings", file=file))
        raise InputError(*problems) from None


def setting_values(settings: Settings) -> pl.DataFrame:
    """The settings in force as a table of `setting` and `value`."""
    rows = [row for name, value in settings.walk() for row in _flattened(name, value)]
    return pl.DataFrame(rows, schema=["setting", "value"], orient="row")


def _flattened(name: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, BySegment):
        value = value.root
    if isinstance(value, dict):
        for key, part in value.items():
            yield from _flattened(f"{name}.{key}", part)
    elif isinstance(value, list | tuple | bool):
        yield name, json.dumps(value, default=str)
    elif value is not None:
        yield name, f"{value:.15g}" if isinstance(value, float) else str(value)
