"""The prose that opens each part of a filing. Every figure in it comes from the review."""

from collections.abc import Iterator

from ratemaking_assets import __version__
from ratemaking_assets.filing.disclosures import BACK_SOLVED, SOURCES, WARNINGS
from ratemaking_assets.filing.outline import Filing, Part
from ratemaking_assets.filing.wording import counted, joined, long_date, running, state_name
from ratemaking_assets.graph.declarations import SELECTIONS, SETTINGS, SUMMARY
from ratemaking_assets.schemas.fields import TOTAL

NO_JUDGMENT = "Every indicated value stands, and the checks raise no warning."
STANDING = {
    Part.JUDGMENT: "A selection replaces the value that the data indicate. Without one, the "
    "indicated value stands. In the exhibits, a selected figure is bold and shaded.",
    Part.CALCULATION: "These exhibits take the adjusted experience to the statewide changes, and "
    "those changes to each filed loss cost.",
    Part.SUPPORT: "These exhibits derive the factors and the adjusted data that the calculation "
    "uses.",
}


def cover(filing: Filing) -> dict[str, object]:
    review, settings = filing.review, filing.review.settings
    return {
        "state": state_name(review.folder.state),
        "line": review.line.title,
        "facts": [
            ("Total filed change", _total(filing, "filed_change")),
            ("Effective", long_date(settings.effective_date)),
            ("Experience through", long_date(settings.review_date)),
            ("Losses evaluated at", long_date(settings.development.evaluation_date)),
            *([("Data", "Synthetic: not for filing")] if filing.is_synthetic else []),
        ],
        "colophon": f"Computed by ratemaking-assets {__version__}. A workbook of the same name "
        "holds every exhibit and input table.",
    }


def opening(filing: Filing, part: Part) -> list[tuple[str, str]]:
    """Paragraphs, each with a heading or none."""
    if part is Part.SUMMARY:
        return [("", paragraph) for paragraph in _summary(filing)]
    if part is Part.SCOPE:
        return list(_scope(filing))
    if not filing.parts[part]:
        return [("", NO_JUDGMENT if part is Part.JUDGMENT else "This review has none.")]
    if part is Part.RATE_PAGES:
        effective = long_date(filing.review.settings.effective_date)
        return [("", f"The filed figures apply to policies written on or after {effective}.")]
    return [("", STANDING[part])] if part in STANDING else []


def _summary(filing: Filing) -> Iterator[str]:
    review, tables = filing.review, filing.listings
    filed, indicated = _total(filing, "filed_change"), _total(filing, "indicated_change")
    against = "as" if filed == indicated else f"against the {indicated} that"
    yield (
        f"This review files a total change of {filed} in {state_name(review.folder.state)} "
        f"{running(review.line.title)} loss costs, {against} the experience indicates. The new "
        f"loss costs apply to policies written on or after "
        f"{long_date(review.settings.effective_date)}. The total is weighted on "
        f"${_total(filing, 'aggregate_loss_costs')} of loss costs at the present level."
    )
    selections = len(review.table(SELECTIONS))
    sentences = [
        f"Part {Part.JUDGMENT.letter} gives the review’s {counted(selections, 'selection')}, with "
        "the indicated value and the reason for each."
        if selections
        else "No figure is selected by judgment.",
        f"The checks raise {counted(len(tables[WARNINGS].frame), 'warning')} "
        f"(Exhibit {tables[WARNINGS].number})."
        if WARNINGS in tables
        else "The checks raise no warning.",
    ]
    if BACK_SOLVED in tables:
        sentences.append(f"Some inputs are back-solved (Exhibit {tables[BACK_SOLVED].number}).")
    yield " ".join(sentences)
    if note := review.settings.data_note:
        yield note


def _scope(filing: Filing) -> Iterator[tuple[str, str]]:
    review, settings, tables = filing.review, filing.review.settings, filing.listings
    summary = tables[SUMMARY]
    names = enumerate(summary.texts["segment"])
    segments = [running(name) for row, name in names if row not in summary.totals]
    yield (
        "What is reviewed",
        f"The review covers {joined(segments)}. A loss cost provides for losses and for the "
        "expense of adjusting them, and for no other expense or profit. The experience ends on "
        f"{long_date(settings.review_date)}, and its losses are evaluated at "
        f"{long_date(settings.development.evaluation_date)}. Costs are projected for policies of "
        f"{counted(settings.policy_months, 'month')} written from "
        f"{long_date(settings.effective_date)}.",
    )
    data = f"Exhibit {tables[SOURCES].number} lists each table and where it comes from."
    if review.has_records:
        data += " Some are derived from policy and claim records."
    if BACK_SOLVED in tables:
        data += f" Exhibit {tables[BACK_SOLVED].number} lists inputs marked as back-solved."
    if unprinted := [
        f"{running(listing.title)} [{listing.number}]"
        for listing in filing.parts[Part.INPUTS]
        if listing.name in review.line.exhibits
    ]:
        data += f" Only the workbook has the {joined(unprinted)}."
    yield "Data", data
    yield (
        "Rounding",
        "Each step carries forward its rounded result, to the places that its formula states."
        if settings.rounding == "filing"
        else "Only the filed loss costs are rounded. Other figures are shown rounded but carried "
        "in full, whatever places a formula states, so one worked from the page may differ in its "
        "last digit.",
    )
    yield (
        "Reading the exhibits",
        "Formulas stand under each exhibit. A number in parentheses is a column or line of that "
        "exhibit, and a number in square brackets is another exhibit: "
        f"[{tables[SETTINGS].number}] is the settings. The input tables, numbered from "
        f"{Part.INPUTS.letter}-1, are in the workbook. Amounts are in dollars.",
    )


def _total(filing: Filing, column: str) -> str:
    summary = filing.listings[SUMMARY]
    return summary.texts[column][summary.frame["segment"].to_list().index(TOTAL)]
