"""The postal codes of the states, the District of Columbia and three territories."""

import re

from ratemaking_assets.folders.names import snake_case, spelled

# fmt: off
STATES = {
    "Alabama": "AL", "Alaska": "AK", "Arizona": "AZ", "Arkansas": "AR", "California": "CA",
    "Colorado": "CO", "Connecticut": "CT", "Delaware": "DE", "District of Columbia": "DC",
    "Florida": "FL", "Georgia": "GA", "Hawaii": "HI", "Idaho": "ID", "Illinois": "IL",
    "Indiana": "IN", "Iowa": "IA", "Kansas": "KS", "Kentucky": "KY", "Louisiana": "LA",
    "Maine": "ME", "Maryland": "MD", "Massachusetts": "MA", "Michigan": "MI", "Minnesota": "MN",
    "Mississippi": "MS", "Missouri": "MO", "Montana": "MT", "Nebraska": "NE", "Nevada": "NV",
    "New Hampshire": "NH", "New Jersey": "NJ", "New Mexico": "NM", "New York": "NY",
    "North Carolina": "NC", "North Dakota": "ND", "Ohio": "OH", "Oklahoma": "OK", "Oregon": "OR",
    "Pennsylvania": "PA", "Puerto Rico": "PR", "Rhode Island": "RI", "South Carolina": "SC",
    "South Dakota": "SD", "Tennessee": "TN", "Texas": "TX", "Utah": "UT", "Vermont": "VT",
    "Virginia": "VA", "Washington": "WA", "West Virginia": "WV", "Wisconsin": "WI",
    "Wyoming": "WY", "Guam": "GU", "Virgin Islands": "VI",
}
# fmt: on
# What people and file managers add to the name of a copy: `PA copy`, `PA (2)`, `PA.bak`.
BACKUP_WORDS = re.compile(r"copy|copie|kopie|backup|bak|bkp|old|orig(inal)?|prev(ious)?|archived?")
COPY_NUMBER = re.compile(r"\(\d+\)$")


def state_code(name: str) -> str:
    """`pa` and `Pennsylvania` are `PA`. Any other name is kept, in capitals."""
    state = spelled(name, STATES)
    return STATES[state] if state else snake_case(name.lower()).upper()


def states_named_in(name: str) -> list[str]:
    """The code of a state whose name or code starts or ends this name, as in `PA revised`."""
    if spelled(name, STATES):
        return [state_code(name)]
    words = _words(name)
    ends = [part for count in (3, 2, 1) for part in (words[:count], words[-count:])]
    codes = (state_code(" ".join(part)) for part in ends)
    return [code for code in codes if code in STATES.values()][:1]


def is_backup_name(name: str) -> bool:
    words = _words(name)
    is_marked = COPY_NUMBER.search(name) or any(map(BACKUP_WORDS.fullmatch, words))
    return len(words) > 1 and bool(is_marked)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", name.lower())
