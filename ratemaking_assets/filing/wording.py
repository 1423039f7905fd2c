"""Names, dates and states as a filing prints them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from types import MappingProxyType

from ratemaking_assets.folders.names import letters, snake_case
from ratemaking_assets.folders.states import STATES
from ratemaking_assets.graph import Review
from ratemaking_assets.schemas.fields import ABBREVIATIONS, PROPER_NAMES, TOTAL, label_of

QUOTED_NAME = re.compile(r"`([^`]+)`")
EPONYMS = ("Benktander", "Bornhuetter", "Cape Cod", "Mack", "Poisson", "Tweedie")
ABBREVIATED = re.compile(rf"\b({'|'.join(name for name in ABBREVIATIONS if len(name) > 2)})\b")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


@dataclass(frozen=True)
class Spellings:
    """Names as the user typed them: `ho_3` is "HO-3". The line's own names keep their labels."""

    typed: Mapping[str, str] = field(default_factory=dict)  # by their `letters`

    @classmethod
    def of(cls, review: Review) -> "Spellings":
        typed: dict[str, str] = {}
        ours = [TOTAL, *review.line.order, *review.line.selections]
        for table in sorted(review.supplied):
            columns = review.line.nodes[table].schema.columns()
            own = set(map(letters, [*ours, *(name for of in columns for name in of.choices)]))
            for key, text in review.supplied[table].spellings.items():
                if key not in own and text != snake_case(text):
                    typed.setdefault(key, capitalized(text) if text.islower() else text)
        return cls(typed)

    def __call__(self, name: str) -> str:
        return self.typed.get(letters(name)) or in_words(name)

    def within(self, phrase: str) -> str:
        """A phrase in which names stand with spaces for their underscores."""
        for text in self.typed.values():
            if (words := snake_case(text).replace("_", " ")) and words in phrase:
                spelled = running(text).replace("\\", r"\\")
                phrase = re.sub(rf"\b{re.escape(words)}\b", spelled, phrase)
        for words, proper in PROPER_NAMES.items():
            phrase = phrase.replace(words, proper)
        return ABBREVIATED.sub(lambda word: ABBREVIATIONS[word[0]], phrase)


@lru_cache(maxsize=4096)
def in_words(name: str) -> str:
    """`basic_group_1` is "Basic Group I"."""
    return label_of(name)


def running(label: str) -> str:
    """A label within a sentence. "LAE factor" and "Dwelling Fire" keep their capitals."""
    is_word = label[1:2].islower() or label.startswith("A ")
    is_title = len(words := label.split()) > 1 and all(word[0].isupper() for word in words)
    is_proper = label.startswith((*PROPER_NAMES.values(), *EPONYMS))
    keeps = not is_word or is_proper or (is_title and not words[-1].isupper())
    return label if keeps else label[:1].lower() + label[1:]


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def plain(prose: str, labels: Mapping[str, str] = MappingProxyType({})) -> str:
    """Our own prose on one line, with the names that it quotes as their labels, or in words."""

    def label(name: re.Match[str]) -> str:
        words = labels.get(name[1]) or in_words(name[1].replace(".", "_"))
        return words if prose[: name.start()].rstrip().endswith(".") else running(words)

    return " ".join(QUOTED_NAME.sub(label, prose).replace("_", " ").split())


def long_date(day: date) -> str:
    """In English, whatever the machine's locale."""
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def month_date(count: float) -> str:
    """A time in months from the start of year 0, to the half month."""
    year, month = divmod(int(count), 12)
    return long_date(date(year, month + 1, 15 if count % 1 else 1))


def state_name(state: str) -> str:
    return next((name for name, code in STATES.items() if code == state), f"State {state}")


def joined(words: Iterable[str]) -> str:
    words = list(words)
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
