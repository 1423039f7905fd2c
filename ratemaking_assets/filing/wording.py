"""Names, dates and states in the words of a filing."""

import re
from datetime import date
from functools import lru_cache

from ratemaking_assets.folders.states import STATES
from ratemaking_assets.schemas.fields import PROPER_NAMES, label_of

QUOTED_NAME = re.compile(r"`([^`]+)`")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


@lru_cache(maxsize=4096)
def in_words(name: str) -> str:
    """`basic_group_1` is "Basic Group I"."""
    return label_of(name)


def running(label: str) -> str:
    """A label as it stands within a sentence: "LAE factor" keeps its capitals."""
    is_word = label[1:2].islower() or label.startswith("A ")
    is_proper = not is_word or label.startswith(tuple(PROPER_NAMES.values()))
    return label if is_proper else label[:1].lower() + label[1:]


def plain(prose: str) -> str:
    """Our own prose on one line, with the names that it quotes in words."""
    spelled = QUOTED_NAME.sub(lambda name: running(in_words(name[1].replace(".", "_"))), prose)
    return " ".join(spelled.replace("_", " ").split())


def long_date(day: date) -> str:
    """In English, whatever the machine's locale."""
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def state_name(state: str) -> str:
    return next((name for name, code in STATES.items() if code == state), f"State {state}")


def joined(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
