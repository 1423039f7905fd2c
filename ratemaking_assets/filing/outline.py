"""The order and the numbers of a filing's tables, which both editions and both formats share."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from string import ascii_uppercase

import polars as pl

from ratemaking_assets.checks import ReviewWarning
from ratemaking_assets.filing import disclosures
from ratemaking_assets.filing.judgment import JUDGMENT_SETTINGS, by_selection, judgment_settings
from ratemaking_assets.filing.key_figures import key_figures
from ratemaking_assets.filing.listings import Listing, listing_of
from ratemaking_assets.filing.rate_pages import (
    CODE_NAMES,
    code_names,
    filed_pair,
    range_of_changes,
    rate_page,
    with_notes,
)
from ratemaking_assets.filing.settings import settings_listing
from ratemaking_assets.filing.wording import Spellings, long_date, running, state_name
from ratemaking_assets.formulas.footnotes import ColumnName, TableName
from ratemaking_assets.graph import Chart, Records, Review
from ratemaking_assets.graph.declarations import RECORDS, SELECTIONS, SETTINGS, SUMMARY
from ratemaking_assets.graph.presentation import Presentation, presentation_of, text_of
from ratemaking_assets.lines.common.exhibits import judgment
from ratemaking_assets.schemas.common.judgment import Selected
from ratemaking_assets.schemas.fields import Kind

DRIVERS, TRENDS, PRIOR_REVISIONS = "main_drivers", "trend_summary", "prior_revisions"
PRIOR = (PRIOR_REVISIONS, "prior_comparison")  # shown with the changes from the prior review
SUPPORT_STAGES = {"expenses", "development", "excess", "trend", RECORDS}
WORKING_TABLES = ("acknowledgements", "control_totals", "mapping")
WORKING_COLUMNS = {"file", "heading", "headings", "policy_id", "claim_id"}  # a filing is public
MOST_PRINTED_ROWS = 500  # longer data, or sums of records, are only in the workbook
SYNTHETIC = b"# SYNTHETIC DATA"  # how `ratemaking sample` begins its settings
SUMMARY_CHART = Chart("bar", x="segment", y=("indicated_change", "filed_change"))


class Edition(StrEnum):
    WORKING = "working"
    FILING = "filing"


class Part(StrEnum):
    MEMORANDUM = "Actuarial memorandum"
    INDICATION = "Indication"
    SUPPORT = "Support for the indication"
    CALCULATION = "Distribution of the change"
    JUDGMENT = "Judgment"
    RATE_PAGES = "Rate pages"
    BASIS = "Sources and settings"
    INPUTS = "Input data"
    WORKING = "Working notes"


@dataclass(frozen=True)
class Filing:
    review: Review
    edition: Edition
    parts: dict[Part, list[Listing]]  # those that have tables

    @classmethod
    def of(
        cls,
        review: Review,
        edition: Edition = Edition.WORKING,
        warnings: Sequence[ReviewWarning] | None = None,
    ) -> "Filing":
        """Computes the whole review. Tables without rows are left out."""
        review.tables()
        parts = _Placement(review, presentation_of(review), Spellings.of(review)).parts()
        if edition is Edition.WORKING:
            parts[Part.WORKING].insert(0, disclosures.warnings(review, warnings))
            parts[Part.WORKING].append(disclosures.input_fingerprints(review))
        filled = [part for part in Part if any(map(_has_rows, parts[part]))]
        letters = dict(zip(filled, ascii_uppercase, strict=False)) | {Part.WORKING: "W"}
        numbered = {part: _numbered(letters[part], parts[part]) for part in filled}
        numbered[Part.MEMORANDUM] = _numbered("A", _with_key_figures(review, numbered))
        return cls(review, Edition.WORKING, numbered).as_edition(edition)

    def as_edition(self, edition: Edition) -> "Filing":
        """The filing edition is the working copy without its last part."""
        if edition is self.edition:
            return self
        parts = dict(self.parts)
        parts.pop(Part.WORKING, None)
        return Filing(self.review, edition, parts)

    def letter(self, part: Part) -> str:
        return self.parts[part][0].number[0]

    @cached_property
    def listings(self) -> dict[str, Listing]:
        """All but the working notes, which no exhibit may refer to."""
        parts = (of for part, of in self.parts.items() if part is not Part.WORKING)
        return {listing.name: listing for part in parts for listing in part}

    @cached_property
    def presentation(self) -> Presentation:
        return presentation_of(self.review)

    @property
    def state(self) -> str:
        return state_name(self.review.folder.state)

    @property
    def line(self) -> str:
        return text_of(self.presentation.title, self.review) or self.review.title

    @property
    def title(self) -> str:
        return f"{self.state} {running(self.line)} {self.presentation.subject} review"

    @property
    def subtitle(self) -> str:
        data = "Synthetic experience" if self.is_synthetic else "Experience"
        return f"{data} through {long_date(self.review.settings.review_date)}"

    @property
    def is_filed(self) -> bool:
        return self.review.settings.filing.purpose != "information"

    @cached_property
    def is_synthetic(self) -> bool:
        return self.review.folder.settings_file.read_bytes().startswith(SYNTHETIC)


def is_printed(listing: Listing) -> bool:
    """Whether the PDF has it, as well as the workbook."""
    return listing.on_page is None or bool(listing.on_page)


def shown_listing(review: Review, name: str, spelled: Spellings | None = None) -> Listing:
    """A table of the review, as its page shows it."""
    listing = listing_of(review, name, spelled)
    if name == SUMMARY:
        return replace(listing, chart=listing.chart or SUMMARY_CHART)
    if name == SELECTIONS:
        keys = (replace(c, kind=Kind.NAME) if c.key else c for c in listing.columns)
        return replace(listing, columns=tuple(keys))
    if name == JUDGMENT_SETTINGS:
        return judgment_settings(review, listing)
    if issubclass(review.line.nodes[name].schema, Selected):
        return by_selection(review, listing)
    if name in review.line.inputs:
        source = disclosures.source_of(review, name)
        return replace(listing, description=f"{listing.description} {source}")
    return listing


@dataclass(frozen=True)
class _Placement:
    review: Review
    presentation: Presentation
    spelled: Spellings

    def parts(self) -> dict[Part, list[Listing]]:
        review, line = self.review, self.review.line
        tables = {
            name: shown_listing(review, name, self.spelled)
            for name in [*line.inputs, *line.exhibits]
            if not review.table(name).is_empty() and not isinstance(line.nodes[name], Records)
        }
        for name in self.presentation.anonymous.keys() & tables:
            tables[name] = _anonymous(tables[name], self.presentation.anonymous[name])
        parts: dict[Part, list[Listing]] = defaultdict(list)
        working = [name for name, table in tables.items() if self._is_working(table)]
        parts[Part.WORKING] = [_unprinted(tables.pop(name)) for name in working]
        cited = _cited_columns(tables)
        parts[Part.MEMORANDUM].append(tables.pop(SUMMARY))
        definitions = [tables.pop(name) for name in self._definitions() if name in tables]
        names = code_names(review)
        for name in dict.fromkeys([*self._indication, *line.exhibits]):
            if name not in tables:
                continue
            listing, part = tables.pop(name), self._part(name)
            for source in line.exhibits[name].reads:
                if source in line.inputs and source in tables and tables[source].is_triangle:
                    parts[Part.SUPPORT].append(tables.pop(source))
            if line.exhibits[name].rates:
                parts[Part.RATE_PAGES].append(page := rate_page(review, listing, names))
                if page.is_table:
                    continue
                listing = replace(listing, title=f"{listing.title}: calculation")
            parts[part].append(_unprinted(listing) if part is Part.INPUTS else listing)
        supporting = self.presentation.supporting
        parts[Part.SUPPORT] += [tables.pop(name) for name in supporting if name in tables]
        parts[Part.RATE_PAGES].sort(key=lambda page: filed_pair(page) is None)
        parts[Part.MEMORANDUM].insert(1, range_of_changes(review, parts[Part.RATE_PAGES]))
        parts[Part.RATE_PAGES] += [with_notes(review, table) for table in definitions]
        if PRIOR_REVISIONS in tables:
            parts[Part.MEMORANDUM].append(listing_of(review, PRIOR_REVISIONS, self.spelled))
            del tables[PRIOR_REVISIONS]
        parts[Part.BASIS] = [
            disclosures.sources(review, [*working, CODE_NAMES, PRIOR_REVISIONS]),
            disclosures.back_solved(review),
            settings_listing(review, self.spelled),
        ]
        for name, table in tables.items():
            read = [column.name for column in table.printed if column.name in cited[name]]
            is_short = len(table.frame) <= MOST_PRINTED_ROWS
            parts[Part.INPUTS].append(replace(table, on_page=frozenset(read * is_short)))
        parts[Part.INPUTS].sort(key=lambda listing: not is_printed(listing))
        return parts

    @cached_property
    def _indication(self) -> Sequence[str]:
        line = self.review.line
        direct = [name for name in line.exhibits[SUMMARY].reads if name in line.exhibits]
        return self.presentation.indication or direct

    def _definitions(self) -> list[str]:
        """With the names of codes, if some are for no rate page."""
        line = self.review.line
        keys = {key for of in line.exhibits.values() if of.rates for key in of.schema.key_names()}
        if CODE_NAMES in line.inputs and set(self.review.table(CODE_NAMES)["variable"]) - keys:
            return [*self.presentation.definitions, CODE_NAMES]
        return list(self.presentation.definitions)

    def _is_working(self, table: Listing) -> bool:
        return table.name in WORKING_TABLES or not WORKING_COLUMNS.isdisjoint(table.frame.columns)

    def _part(self, name: str) -> Part:
        line = self.review.line
        stage = line.exhibits[name].stage
        if name in self._indication:
            return Part.INDICATION
        if stage in (SUMMARY, judgment.STAGE):
            return Part.MEMORANDUM if stage == SUMMARY else Part.JUDGMENT
        if stage == RECORDS and len(self.review.table(name)) > MOST_PRINTED_ROWS:
            return Part.INPUTS
        if stage in SUPPORT_STAGES or name in line.upstream([SUMMARY]):
            return Part.SUPPORT
        return Part.CALCULATION if stage in self._rating_stages else Part.SUPPORT

    @cached_property
    def _rating_stages(self) -> set[str]:
        """The stages that lead from the statewide change to a rate page, or follow from one."""
        line, before = self.review.line, self.review.line.upstream([SUMMARY])
        filed = {name for name, exhibit in line.exhibits.items() if exhibit.rates}
        leading = line.upstream(filed)
        return {
            exhibit.stage
            for name, exhibit in line.exhibits.items()
            if name not in before and (name in leading or filed.intersection(line.upstream([name])))
        }


def _cited_columns(tables: dict[str, Listing]) -> dict[str, list[str]]:
    """The columns of other tables that footnotes compute with, and no exhibit shows beside them."""
    cited: dict[str, list[str]] = defaultdict(list)
    for table in tables.values():
        for column, cases in table.footnotes.items():
            for case in cases:
                if not case.is_live or (case.is_copy and column in table.numbers):
                    continue
                for name in case.pieces:
                    if isinstance(name, ColumnName) and name.table:
                        cited[name.table].append(name.column)
                    elif isinstance(name, TableName) and name.table in tables:
                        cited[name.table] += tables[name.table].frame.columns
    cited.pop(SETTINGS, None)
    cited.pop(SELECTIONS, None)
    return cited


def _with_key_figures(review: Review, parts: dict[Part, list[Listing]]) -> list[Listing]:
    """The memorandum's tables, in the order of its sections."""
    presentation = presentation_of(review)
    public = (of for part, of in parts.items() if part is not Part.WORKING)
    tables = {listing.name: listing for part in public for listing in part}
    quoted = [
        key_figures(
            review,
            figures,
            tables,
            Listing(name=name, title=title, description="", columns=(), frame=pl.DataFrame()),
        )
        for name, title, figures in (
            (DRIVERS, "Main components of the indication", presentation.drivers),
            (TRENDS, "Trends", presentation.trends),
        )
    ]
    own = parts[Part.MEMORANDUM]
    prior = [tables[name] for name in PRIOR if name in tables]
    return [*(listing for listing in own if listing.name not in PRIOR), *quoted, *prior]


def _anonymous(listing: Listing, key: str) -> Listing:
    others = [column.name for column in listing.keys if column.name != key]
    number = pl.int_range(1, pl.len() + 1).over(others).cast(pl.String)
    return replace(listing, frame=listing.frame.with_columns(number.alias(key)))


def _unprinted(listing: Listing) -> Listing:
    return replace(listing, on_page=frozenset())


def _has_rows(listing: Listing) -> bool:
    return not listing.frame.is_empty()


def _numbered(letter: str, listings: list[Listing]) -> list[Listing]:
    return [
        replace(listing, number=f"{letter}-{position}")
        for position, listing in enumerate(filter(_has_rows, listings), 1)
    ]
