"""Names, dates and states in the words of a filing."""

import re
from datetime import date
from functools import lru_cache

from ratemaking_assets.schemas.fields import label_of

QUOTED_NAME = re.compile(r"`([^`]+)`")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
STATES = {
    "AL": "Alabama", "AK": "Alaska", "AZ": "Arizona", "AR": "Arkansas", "CA": "California",
    "CO": "Colorado", "CT": "Connecticut", "DE": "Delaware", "DC": "District of Columbia",
    "FL": "Florida", "GA": "Georgia", "GU": "Guam", "HI": "Hawaii", "ID": "Idaho",
    "IL": "Illinois", "IN": "Indiana", "IA": "Iowa", "KS": "Kansas", "KY": "Kentucky",
    "LA": "Louisiana", "ME": "Maine", "MD": "Maryland", "MA": "Massachusetts", "MI": "Michigan",
    "MN": "Minnesota", "MS": "Mississippi", "MO": "Missouri", "MT": "Montana", "NE": "Nebraska",
    "NV": "Nevada", "NH": "New Hampshire", "NJ": "New Jersey", "NM": "New Mexico",
    "NY": "New York", "NC": "North Carolina", "ND": "North Dakota", "OH": "Ohio",
    "OK": "Oklahoma", "OR": "Oregon", "PA": "Pennsylvania", "PR": "Puerto Rico",
    "RI": "Rhode Island", "SC": "South Carolina", "SD": "South Dakota", "TN": "Tennessee",
    "TX": "Texas", "UT": "Utah", "VT": "Vermont", "VI": "Virgin Islands", "VA": "Virginia",
    "WA": "Washington", "WV": "West Virginia", "WI": "Wisconsin", "WY": "Wyoming",
}  # fmt: skip


@lru_cache(maxsize=4096)
def in_words(name: str) -> str:
    """`basic_group_1` is "Basic group 1"."""
    return label_of(name)


def running(label: str) -> str:
    """A label as it stands within a sentence: "LAE factor" keeps its capitals."""
    return label[:1].lower() + label[1:] if label[1:2].islower() else label


def plain(prose: str) -> str:
    """Our own prose on one line, with the names that it quotes in words."""
    spelled = QUOTED_NAME.sub(lambda name: running(in_words(name[1].replace(".", "_"))), prose)
    return " ".join(spelled.replace("_", " ").split())


def long_date(day: date) -> str:
    """In English, whatever the machine's locale."""
    return f"{MONTHS[day.month - 1]} {day.day}, {day.year}"


def state_name(state: str) -> str:
    return STATES.get(state, f"State {state}")


def joined(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
