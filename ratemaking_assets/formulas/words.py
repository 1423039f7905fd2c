"""Names of keys and their values, as a footnote has them in a sentence."""

import re
from collections.abc import Sequence

from ratemaking_assets.schemas.fields import label_of

NOUNS = {
    "contents_settlement": "settlement option",
    "period_end": "quarter",
    "stacking": "stacking option",
    "tort": "tort option",
}


def in_words(name: str) -> str:
    """`non_stacked` is "non-stacked", and `lae_ratio` is "LAE ratio"."""
    label = label_of(name)
    return label[:1].lower() + label[1:] if label[1:] == label[1:].lower() else label


def noun(key: str) -> str:
    return NOUNS.get(key) or in_words(key)


def plural(key: str) -> str:
    words = noun(key)
    if words.endswith(("ies", "cars", "months")):
        return words
    if words.endswith("is"):
        return f"{words[:-2]}es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", words) + ("es" if words[-1] in "sx" else "s")


def joined(items: Sequence[str]) -> str:
    """Such as "tiers, limits and years"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
