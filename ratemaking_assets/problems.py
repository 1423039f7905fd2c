"""What is wrong with a review, where it is, and how to fix it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

ROWS_SHOWN = 10


@dataclass(frozen=True)
class Problem:
    """One problem, with its fix in `mend`. The computation finds `file` and `rows` by `where`."""

    cause: str
    mend: str = ""
    table: str | None = None
    column: str | None = None
    where: Mapping[str, object] = field(default_factory=dict)
    file: Path | None = None
    sheet: str | None = None
    rows: tuple[int, ...] = ()

    @property
    def place(self) -> str:
        parts = [str(self.file or self.table or "")]
        if self.sheet:
            parts.append(f"sheet {self.sheet}")
        if self.rows:
            unit = "line" if self.table == "settings" else "row"
            parts.append(f"{unit}{'' if len(self.rows) == 1 else 's'} {listed(self.rows)}")
        if keys := described(self.where):
            parts[-1] += f" ({keys})"
        if self.column:
            parts.append(f"column {self.column}")
        return ", ".join(part for part in parts if part)

    def __str__(self) -> str:
        message = f"{self.cause.rstrip('.')}. {self.mend}".strip()
        return f"{self.place}: {message}" if self.place else message


class InputError(Exception):
    """A review whose inputs must be corrected."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def described(keys: Mapping[str, object]) -> str:
    """Keys in words: `segment owners, year 2012`."""
    return ", ".join(f"{name} {value}" for name, value in keys.items() if value is not None)


def listed(values: Iterable[object], most: int = ROWS_SHOWN) -> str:
    """The first few values, and how many more there are."""
    texts = [str(value) for value in values]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def suggestion(word: str, known: Iterable[str]) -> str:
    """A suggestion for an unknown name: the nearest known one, or else the choices."""
    choices = list(known)
    if nearest := get_close_matches(word, choices, n=1):
        return f"Did you mean {nearest[0]}?"
    return f"Use one of: {listed(choices, most=30)}." if choices else "Remove it."
