"""Guesses the columns behind a warehouse's headings. A guess is shown, and never applied."""

import re
from collections.abc import Collection

# Abbreviations that are common in insurers' tables, with the words of our column names.
WORDS = {
    "policy": "pol plcy",
    "claim": "clm",
    "id": "nbr num no number key",
    "date": "dt",
    "effective": "eff incept inception",
    "expiration": "exp expiry expir",
    "transaction": "tran trans txn trx",
    "accident": "loss acc dol occurrence",
    "valuation": "val eval evaluation asof snapshot",
    "to date": "itd ltd cum cumulative",
    "reserve": "os res rsv outstanding",
    "paid": "pd",
    "recovered": "recovery recoveries subro salvage",
    "allocated expense": "alae dcc dcce",
    "written premium": "wp dwp wprem",
    "premium": "prem",
    "county": "cnty",
    "zip": "zip5 postal",
    "construction": "const constr",
    "protection class": "ppc prot",
    "amount of insurance": "aoi lmt limit tiv",
    "deductible": "ded",
    "wind": "wh wnd",
    "cause": "col peril",
    "catastrophe": "cat",
    "territory": "terr",
    "segment": "form coverage subline",
    "type": "cd code",
    "unit": "veh vehicle loc location",
}
SPELLED_OUT = {short: full for full, shorts in WORDS.items() for short in shorts.split()}
LEAST_SHARE = 0.5  # of a column's words that a heading must have


def proposed_columns(headings: Collection[str], columns: Collection[str]) -> dict[str, str | None]:
    """A column for each heading, or none. The closest pairs are matched first."""
    pairs = sorted(
        (
            (_closeness(heading, column), heading, column)
            for heading in headings
            for column in columns
        ),
        key=lambda pair: pair[0],
        reverse=True,
    )
    proposal: dict[str, str | None] = dict.fromkeys(headings)
    for (share, _), heading, column in pairs:
        if share > LEAST_SHARE and proposal[heading] is None and column not in proposal.values():
            proposal[heading] = column
    return proposal


def _closeness(heading: str, column: str) -> tuple[float, int]:
    """The share of the column's words that the heading has, then how few it has besides."""
    typed = re.findall(r"[a-z0-9]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())
    meanings = [{word, *SPELLED_OUT.get(word, "").split()} for word in typed]
    wanted = set(column.split("_")) - {"code"}
    others = sum(words.isdisjoint({*wanted, "policy"}) for words in meanings)
    return len(wanted & set().union(*meanings)) / len(wanted), len(wanted) - others
