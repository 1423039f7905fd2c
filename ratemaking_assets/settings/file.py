"""Reads `review.toml` into a line's settings."""

import json
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import reduce
from operator import getitem
from typing import Any, TypeVar

import polars as pl
from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import letters, snake_case, spelled
from ratemaking_assets.problems import InputError, Problem, listed, suggestion
from ratemaking_assets.readers.cells import dates, numbers
from ratemaking_assets.readers.cells.values import trimmed
from ratemaking_assets.readers.formats.toml_text import read_toml
from ratemaking_assets.readers.grid import CellError
from ratemaking_assets.schemas.fields import Column, Kind
from ratemaking_assets.settings.model import (
    BY_SEGMENT,
    FOR_ALL,
    FORMAT_VERSION,
    BySegment,
    Section,
    Settings,
)

S = TypeVar("S", bound=Section)
Place = tuple[str, ...]
Fault = tuple[Place, str, str]  # the setting, the cause and the fix
NUMBERS = {  # by pydantic's name for text that it cannot read as one
    "float_parsing": Column(Kind.NUMBER, "A setting's value."),
    "int_parsing": Column(Kind.WHOLE, "A setting's value."),
}


def read_settings(folder: ReviewFolder, model: type[S], *, skipped: Collection[str] = ()) -> S:
    """The settings, or `InputError` with every fault. Those named in `skipped` are not read."""
    file = folder.settings_file
    try:
        if others := folder.settings_names[1:]:
            cause = f"settings are also in {listed(others)}"
            raise InputError(Problem(cause, "Keep one file.", file=file))
        document = read_toml(file)
    except InputError as error:
        raise InputError(*(replace(fault, table="settings") for fault in error.problems)) from None
    stated = {key: value for key, value in document.values.items() if not spelled(key, skipped)}
    settings, faults = settings_of(stated, model, folder.review_date)
    if settings is None:
        raise InputError(
            *(
                Problem(cause, fix, "settings", file=file, rows=document.line_of(place))
                for place, cause, fix in faults
            )
        )
    return settings


def settings_of(stated: dict[str, Any], model: type[S], day: date) -> tuple[S | None, list[Fault]]:
    """The settings of a review dated `day`, or else every fault in the stated values."""
    faults: list[Fault] = []
    values = _respelled(stated, model, (), faults)
    version = values.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        cause = f"format_version is {version}, and this program reads up to {FORMAT_VERSION}"
        return None, [(("format_version",), cause, "Upgrade ratemaking-assets.")]
    values.setdefault("review_date", day)
    settings = _validated(values, model, faults)
    review_date = getattr(settings, "review_date", values["review_date"])
    if isinstance(review_date, date) and review_date != day:
        cause = f"review_date is {review_date}, and the folder's is {day}"
        faults.append((("review_date",), cause, "Remove the line, or move the review."))
    return None if faults else settings, faults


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


def _respelled(value: Any, section: type[Section] | None, place: Place, faults: list[Fault]) -> Any:
    """The values under the model's own names, with every section that it requires."""
    if isinstance(value, bool):
        return str(value).lower()  # pydantic takes True for the number 1, and "true" for no number
    if isinstance(value, list):
        return [_respelled(item, None, place, faults) for item in value]
    if not isinstance(value, dict) or len(place) > 10:
        return value
    fields, sections = (section.model_fields, section.sections()) if section else ({}, {})
    respelled: dict[str, Any] = {}
    for key, part in value.items():
        name = spelled(key, fields) or key
        if any(letters(other) == letters(name) for other in respelled):
            faults.append(((*place, key), f"{_dotted((*place, key))} is given twice", "Keep one."))
        respelled[name] = _respelled(part, sections.get(name), (*place, name), faults)
    for name, inner in sections.items():
        if name not in respelled and fields[name].is_required():
            respelled[name] = _respelled({}, inner, (*place, name), faults)
    return respelled


def _validated(values: dict[str, Any], model: type[S], faults: list[Fault]) -> S | None:
    """Numbers and dates that pydantic rejects are read again, as table cells are."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        for fault in error.errors():
            path: list[Any] = [part for part in fault["loc"] if part not in (FOR_ALL, BY_SEGMENT)]
            with suppress(CellError, LookupError, TypeError):
                reduce(getitem, path[:-1], values)[path[-1]] = _reread(fault)
    try:
        return model.model_validate(values)
    except ValidationError as error:
        faults += [_explained(fault, model) for fault in error.errors()]
    return None


def _reread(fault: ErrorDetails) -> object:
    value, kind = fault["input"], fault["type"]
    if kind.startswith("date_") and isinstance(value, str | int):
        text = trimmed(str(value))
        return dates.read_date(text, dates.date_order([text]))
    if kind in NUMBERS:
        return float(numbers.read_number(trimmed(value), NUMBERS[kind], numbers.POINT))
    raise TypeError(kind)


def _explained(fault: ErrorDetails, model: type[Section]) -> Fault:
    parts = [part for part in fault["loc"] if part not in (FOR_ALL, BY_SEGMENT, "[key]")]
    place = tuple(part for part in parts if isinstance(part, str))
    name, value, kind = _dotted(place), fault["input"], fault["type"]
    known = dict(model.described())
    if kind == "missing" and name in known:
        return place, f"{name} is missing", f"Supply it. {known[name] or ''}".strip()
    if kind == "extra_forbidden":
        return place, f"{name} is not a setting", _nearest(place, known)
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if kind == "value_error":
        return place, f"{name}: {message}" if name else message, ""
    if isinstance(value, dict):
        return place, f"{name} is a table: {message}", "Give it one value."
    shown = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else value
    subject = f"{name} {'has' if len(parts) > len(place) else 'is'} {shown!s:.60}"
    try:
        _reread(fault)
    except CellError as error:
        return place, f"{subject}, which {error.cause}", error.fix
    except TypeError:
        pass
    if kind == "model_type":
        return place, f"{subject}, and should be a section", f"Start it with [{name}]."
    return place, f"{subject}: {message}", _fix(value, kind, fault.get("ctx", {}))


def _fix(value: object, kind: str, bounds: Mapping[str, Any]) -> str:
    high = bounds.get("le", bounds.get("lt"))
    if isinstance(value, int | float) and high is not None and value / 100 <= high <= 5:
        return f"For {value:g}%, write {value / 100:g}."
    if kind == "string_type":
        return "Put it in quotes, with any leading zeros."
    return "Put the values in brackets." if kind in ("list_type", "tuple_type") else "Correct it."


def _nearest(place: Place, known: Mapping[str, object]) -> str:
    """A setting of that name in another section, or else the nearest name in its own."""
    own = letters(place[-1])
    if elsewhere := [name for name in known if letters(name.rpartition(".")[2]) == own]:
        section = elsewhere[0].rpartition(".")[0]
        return f"Move it under [{section}]." if section else "Move it above the first section."
    above = _dotted(place[:-1])
    beside = [name.rpartition(".")[2] for name in known if name.rpartition(".")[0] == above]
    return suggestion(snake_case(place[-1]), beside)


def _dotted(place: Place) -> str:
    return ".".join(place)
