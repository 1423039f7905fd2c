"""Notes which settings a step reads, so that a what-if on another setting can keep its result."""

from collections.abc import Iterator
from inspect import isfunction
from typing import Any

from ratemaking_assets.settings.model import Section, Settings


class Watched:
    """Stands in for a section. Any use but of a named setting counts as reading them all."""

    def __init__(self, section: Section, read: set[str], prefix: str = "") -> None:
        vars(self).update(_section=section, _read=read, _prefix=prefix)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return type(self._section)

    def __getattr__(self, name: str) -> Any:
        section, kind = self._section, type(self._section)
        if name in kind.model_fields:
            value = getattr(section, name)
            if isinstance(value, Section):
                self._read.add(f"{self._prefix}{name}.?")  # whether an optional one is there
                return Watched(value, self._read, f"{self._prefix}{name}.")
            self._read.add(self._prefix + name)
            return value
        member = getattr(kind, name, None)
        # The line's own methods and properties read their settings through this stand-in too.
        if (isinstance(member, property) or isfunction(member)) and not hasattr(Section, name):
            return member.__get__(self, kind)
        self._read.add(self._prefix)
        return getattr(section, name)

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        self._read.add(self._prefix)
        yield from self._section


def changed_settings(old: Settings | None, new: Settings | None) -> set[str]:
    """The dotted names of the settings, and of any optional sections, that differ."""
    if new is None:
        return set()
    before, after = dict(old.walk() if old else ()), dict(new.walk())
    return {name for name in before | after if before.get(name, ...) != after.get(name, ...)}


def overlap(read: set[str], changed: set[str]) -> bool:
    """A read that is empty or ends in a dot is of a whole section."""
    return any(
        name.startswith(other) or other.startswith(f"{name}.") for other in read for name in changed
    )
