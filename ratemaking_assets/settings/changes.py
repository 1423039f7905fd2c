"""Settings with some values changed, for a what-if. No file is edited."""

import tomllib
from collections.abc import Mapping
from typing import Any

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.folders.names import letters, spelled
from ratemaking_assets.problems import InputError, Problem
from ratemaking_assets.readers.formats.toml_text import read_toml
from ratemaking_assets.settings.file import settings_of
from ratemaking_assets.settings.model import Settings

# These say how the folder is read, which a what-if does not do again.
READING = ("kind", "format_version", "review_date", "triangles")


def setting_value(text: str) -> object:
    """As `review.toml` would read it, though text needs no quotes. Nothing gives None."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip() or None


def changed_settings(
    folder: ReviewFolder,
    model: type[Settings],
    settings: Settings | None,
    changes: Mapping[str, object],
    source: str,
) -> Settings:
    """`changes` go by dotted name, and None restores a default. `source` names them in errors.

    Without `settings`, they apply to a file that may be valid only with them.
    """
    if settings:
        values = settings.model_dump(exclude_unset=True, exclude_none=True, warnings=False)
    else:
        values = read_toml(folder.settings_file).values
    for name, value in changes.items():
        if fault := _change(values, name, value):
            raise InputError(Problem(*fault, source))
    changed, faults = settings_of(values, model, folder.review_date)
    if changed is None:
        raise InputError(*(Problem(cause, fix, source) for _, cause, fix in faults))
    return changed


def _change(values: dict[str, Any], name: str, value: object) -> tuple[str, str] | None:
    *sections, last = parts = name.strip().split(".")
    if letters(parts[0]) in map(letters, READING):
        return f"{name} says how the folder is read, so it cannot be tried", "Edit review.toml."
    for position, section in enumerate(sections):
        values = values.setdefault(spelled(section, values) or section, {})
        if not isinstance(values, dict):
            whole = ".".join(parts[: position + 1])
            fix = f"Give {whole} one value, or a table of every segment in braces."
            return f"{whole} has one value for all, so {name} cannot be changed alone", fix
    key = spelled(last, values) or last
    if value is not None:
        values[key] = value
    elif values.pop(key, None) is None:
        return f"{name} is not set, so it cannot be removed", "Give it a value."
    return None
