"""The settings in force, as a table to print and as one with a row for each value."""

import re
from collections.abc import Iterator
from datetime import date
from functools import reduce
from itertools import groupby
from typing import NamedTuple

from pydantic.fields import FieldInfo

from ratemaking_assets.filing.listings import Listing, text_listing
from ratemaking_assets.filing.wording import (
    Spellings,
    capitalized,
    in_words,
    long_date,
    plain,
    running,
)
from ratemaking_assets.graph import Review
from ratemaking_assets.graph.declarations import RECORDS, SETTINGS
from ratemaking_assets.graph.presentation import presentation_of
from ratemaking_assets.lines.common.exhibits.judgment import UNSET
from ratemaking_assets.settings.model import BySegment, Section

Path = tuple[str | int, ...]
GENERAL = "General"
# These describe the files or the filer, and are no parameter of the method.
UNLISTED = ("review_date", "format_version", "kind", "title", "data_note", "filing", "triangles")
LATEST_YEAR = 2200
ROUNDING = {"filing": "Each figure, as its footnote states", "none": "Only the filed figures"}
HOW_TO_TYPE = re.compile(r'["`_]')


class Entry(NamedTuple):
    """One value of a setting. `path` leads to it within a table or a list."""

    name: str
    path: Path
    value: object
    label: str
    meaning: str

    @property
    def section(self) -> str:
        return in_words("_".join(self.name.split(".")[:-1])) or GENERAL


def entries(review: Review) -> list[Entry]:
    found = []
    unlisted: tuple[str, ...] = UNLISTED if review.has_records else (*UNLISTED, RECORDS)
    unlisted = (*unlisted, *presentation_of(review).idle_settings(review))
    for name, value in review.settings.walk():
        if value is not None and not f"{name}.".startswith(tuple(f"{of}." for of in unlisted)):
            label = setting_label(review.settings, name)
            meaning = _meaning(_field(review.settings, name).description or "")
            for path, each in _flattened(ROUNDING[str(value)] if name == "rounding" else value, ()):
                shown = UNSET.get(name) if each is None else each
                if shown is not None or "default" in meaning:
                    found.append(Entry(name, path, shown, label, meaning))
    return sorted(found, key=lambda entry: entry.section != GENERAL)


def setting_label(settings: Section, name: str) -> str:
    return _field(settings, name).title or in_words(name.split(".")[-1])


def in_words_by_setting(review: Review, spelled: Spellings) -> Iterator[tuple[Entry, str]]:
    """Each setting's first entry, and all its values with a line for each key."""
    for _, group in groupby(entries(review), lambda entry: entry.name):
        own, lines = list(group), []
        for keys, listed in groupby(own, lambda entry: _without_position(entry.path)):
            words = [value_words(entry.value, spelled) for entry in listed]
            values = ("; " if any("," in text for text in words) else ", ").join(words)
            if keys and isinstance(keys[-1], int):  # a list of pairs
                lines.append(f"From {': '.join(words)}")
            else:
                lines.append(f"{path_words(keys, spelled)}: {running(values)}" if keys else values)
        yield own[0], "\n".join(lines)


def settings_listing(review: Review, spelled: Spellings) -> Listing:
    rows = [
        (entry.section, entry.label, words, entry.meaning)
        for entry, words in in_words_by_setting(review, spelled)
    ]
    return text_listing(
        SETTINGS,
        "The dates and parameters of the method, including the defaults.",
        {"section": "Section", "setting": "Setting", "value": "Value", "meaning": "Meaning"},
        rows,
        keys=2,
    )


def path_words(path: Path, spelled: Spellings) -> str:
    words = [f"no. {step + 1}" if isinstance(step, int) else spelled(step) for step in path]
    return capitalized(", ".join(map(running, words)))


def value_words(value: object, spelled: Spellings) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return f"{value:,.15g}" if abs(value) > LATEST_YEAR else f"{value:.15g}"
    if isinstance(value, date):
        return long_date(value)
    text = "default" if value is None else str(value)
    return spelled(text) if text.islower() and " " not in text else text


def _field(settings: Section, name: str) -> FieldInfo:
    *sections, own = name.split(".")
    return type(reduce(getattr, sections, settings)).model_fields[own]


def _meaning(description: str) -> str:
    """Without the later sentences that only say how to type the setting."""
    first, *others = re.split(r'(?<=\.) (?=[A-Z"])', description)
    kept = [first, *(sentence for sentence in others if not HOW_TO_TYPE.search(sentence))]
    return plain(" ".join(kept))


def _without_position(path: Path) -> Path:
    return path[:-1] if path and isinstance(path[-1], int) else path


def _flattened(value: object, path: Path) -> Iterator[tuple[Path, object]]:
    if isinstance(value, BySegment):
        value = value.root
    if not isinstance(value, dict | list | tuple):
        yield path, value
    elif not value:
        yield path, None
    elif isinstance(value, dict):
        for key, part in value.items():
            yield from _flattened(part, (*path, str(key)))
    else:
        for position, part in enumerate(value):
            yield from _flattened(part, (*path, position))
