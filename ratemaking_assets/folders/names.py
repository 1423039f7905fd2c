"""One spelling for names that people type in many ways."""

import re
import unicodedata
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import lru_cache


def snake_case(name: str) -> str:
    """`Basic Group 1`, `basic-group-1` and `BasicGroup I` are all `basic_group_1`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", unicodedata.normalize("NFKC", name))
    words = re.sub(r"[\W_]+", "_", spaced).strip("_").lower()
    return re.sub(r"(?<=^basic_group_)ii?$", lambda numeral: str(len(numeral[0])), words)


@lru_cache(maxsize=4096)
def letters(name: str) -> str:
    """What is left of a name without its case and spacing."""
    return snake_case(name).replace("_", "")


def spelled(name: str, known: Iterable[str]) -> str | None:
    """The known name that differs from this one in case and spacing at most."""
    return next((other for other in known if letters(other) == letters(name)), None)


def resembled(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one may be a misspelling, a part or an extension of."""
    own = letters(name)

    def likeness(other: str) -> float:
        shorter, longer = sorted((own, letters(other)), key=len)
        ratio = SequenceMatcher(None, shorter, longer).ratio()
        return ratio if ratio >= 0.75 or (len(shorter) >= 3 and shorter in longer) else 0

    nearest = max(known, key=likeness, default=None)
    return nearest if nearest and likeness(nearest) else None
