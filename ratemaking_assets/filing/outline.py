"""The order and the numbers of a filing's tables, which the PDF and the workbook share."""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from ratemaking_assets.filing import disclosures
from ratemaking_assets.filing.listings import Listing, listing_of
from ratemaking_assets.filing.rate_pages import FILED, range_of_changes, rate_page
from ratemaking_assets.filing.wording import long_date, running, state_name
from ratemaking_assets.graph import Chart, Records, Review
from ratemaking_assets.graph.declarations import RECORDS, SELECTIONS, SUMMARY
from ratemaking_assets.lines.common.exhibits import judgment
from ratemaking_assets.schemas.fields import Kind

# The stages that a line declares ahead of this one are its support.
FIRST_CALCULATION = "statewide"
SUPPORT_STAGES = {"expenses", "development", "excess", "trend", "records"}
REJECTED_RECORDS = "rejected_records"  # it names policies and claims, and a filing is public
MOST_RECORD_ROWS = 500  # a longer summary of the records is data, not an exhibit to read
SYNTHETIC = b"# SYNTHETIC DATA"  # how `ratemaking sample` begins its settings
SUMMARY_CHART = Chart("bar", x="segment", y=("indicated_change", "filed_change"))


class Part(StrEnum):
    SUMMARY = "Summary of changes"
    SCOPE = "Scope"
    JUDGMENT = "Judgment and warnings"
    CALCULATION = "Calculation"
    SUPPORT = "Support"
    RATE_PAGES = "Rate pages"
    BASIS = "Settings and fingerprints"
    INPUTS = "Inputs"  # only the workbook has this part

    @property
    def letter(self) -> str:
        return chr(ord("A") + list(Part).index(self))


@dataclass(frozen=True)
class Filing:
    review: Review
    parts: dict[Part, list[Listing]]

    @classmethod
    def of(cls, review: Review) -> "Filing":
        """Computes the whole review. Tables without rows are left out."""
        review.tables()
        parts = _exhibits(review)
        parts[Part.RATE_PAGES].sort(key=lambda page: FILED not in page.frame.columns)
        parts[Part.SUMMARY].append(range_of_changes(parts[Part.RATE_PAGES]))
        parts[Part.SCOPE] += [disclosures.sources(review), disclosures.back_solved(review)]
        parts[Part.JUDGMENT].append(disclosures.warnings(review))
        parts[Part.BASIS] += [disclosures.settings(review), disclosures.input_fingerprints(review)]
        placed = {listing.name for listings in parts.values() for listing in listings}
        parts[Part.INPUTS] += [
            _input(review, name)
            for name, node in review.line.inputs.items()
            if name not in placed and not isinstance(node, Records)
        ]
        return cls(review, {part: _numbered(part, parts[part]) for part in Part})

    @cached_property
    def listings(self) -> dict[str, Listing]:
        return {listing.name: listing for part in self.parts.values() for listing in part}

    @property
    def title(self) -> str:
        state, line = state_name(self.review.folder.state), running(self.review.line.title)
        return f"{state} {line} loss cost review"

    @property
    def subtitle(self) -> str:
        data = "Synthetic experience" if self.is_synthetic else "Experience"
        return f"{data} through {long_date(self.review.settings.review_date)}"

    @cached_property
    def is_synthetic(self) -> bool:
        return self.review.folder.settings_file.read_bytes().startswith(SYNTHETIC)


def _exhibits(review: Review) -> dict[Part, list[Listing]]:
    parts: dict[Part, list[Listing]] = defaultdict(list)
    triangles = {name for name in review.line.inputs if listing_of(review, name).is_triangle}
    for name, exhibit in review.line.exhibits.items():
        listing, part = listing_of(review, name), _part(review, name)
        if name == SUMMARY:
            parts[part].insert(0, replace(listing, chart=listing.chart or SUMMARY_CHART))
            continue
        for source in sorted(triangles.intersection(exhibit.reads)):
            triangles.remove(source)
            parts[Part.SUPPORT].append(_input(review, source))
        if exhibit.rates:
            page = rate_page(listing, exhibit.rates)
            parts[Part.RATE_PAGES].append(page)
            if page.name == name:
                continue
            listing = replace(listing, title=f"{listing.title}: working")
        parts[part].append(listing)
    return parts


def _part(review: Review, name: str) -> Part:
    stage = review.line.exhibits[name].stage
    stages = [exhibit.stage for exhibit in review.line.exhibits.values()]
    ahead = stages[: stages.index(FIRST_CALCULATION)] if FIRST_CALCULATION in stages else []
    if SUMMARY in (name, stage):
        return Part.SUMMARY
    is_bulky = stage == RECORDS and len(review.table(name)) > MOST_RECORD_ROWS
    if is_bulky or name == REJECTED_RECORDS:
        return Part.INPUTS
    if stage == judgment.STAGE:
        return Part.JUDGMENT
    return Part.SUPPORT if stage in {*ahead, *SUPPORT_STAGES} else Part.CALCULATION


def _input(review: Review, name: str) -> Listing:
    listing = listing_of(review, name)
    if name == SELECTIONS:
        keys = (replace(c, kind=Kind.NAME) if c.key else c for c in listing.columns)
        return replace(listing, columns=tuple(keys))
    source = disclosures.source_of(review, name)
    return replace(listing, description=f"{listing.description} {source}")


def _numbered(part: Part, listings: list[Listing]) -> list[Listing]:
    filled = [listing for listing in listings if not listing.frame.is_empty()]
    return [
        replace(listing, number=f"{part.letter}-{position}")
        for position, listing in enumerate(filled, 1)
    ]
