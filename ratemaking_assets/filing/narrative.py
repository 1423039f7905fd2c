"""The cover, and the paragraph that opens each part."""

from ratemaking_assets import __version__
from ratemaking_assets.filing.disclosures import SOURCES
from ratemaking_assets.filing.outline import Edition, Filing, Part, is_printed
from ratemaking_assets.filing.wording import capitalized, joined, long_date, month_date, running
from ratemaking_assets.graph.declarations import SETTINGS, SUMMARY
from ratemaking_assets.schemas.fields import TOTAL

Fact = tuple[str, str | None]  # without a value, it is shown as not provided
TRACKING_NUMBERS = {
    "company_tracking_number": "Company tracking number",
    "serff_tracking_number": "SERFF tracking number",
    "state_tracking_number": "State tracking number",
}


def cover(filing: Filing) -> dict[str, object]:
    settings, filer = filing.review.settings, filing.review.settings.filing
    change, effective = (
        ("filed", "Effective") if filing.is_filed else ("selected", "Assumed effective")
    )
    facts: list[Fact] = [
        (f"Total {change} change", total(filing, "filed_change")),
        ("Total indicated change", total(filing, "indicated_change")),
        (effective, long_date(settings.effective_date)),
        ("Experience through", long_date(settings.review_date)),
        ("Losses evaluated at", long_date(settings.development.evaluation_date)),
    ]
    if not filing.is_filed:
        facts.insert(
            0, ("Purpose", f"For information: no {filing.presentation.subject} is revised")
        )
    if filing.is_synthetic:
        facts.append(("Data", "Synthetic: not for filing"))
    left_open = filer.open_items(uses_catastrophe_model=False)
    numbers = [
        (label, getattr(filer, name))
        for name, label in TRACKING_NUMBERS.items()
        if getattr(filer, name) or name in left_open
    ]
    colophon = "The accompanying workbook holds every exhibit and the input data."
    if filing.edition is Edition.WORKING:
        colophon = (
            f"Working copy, not for submission: Part {filing.letter(Part.WORKING)} holds internal "
            f"notes. Computed by ratemaking-assets {__version__}. {colophon}"
        )
    return {
        "state": filing.state,
        "line": filing.line,
        "kind": f"{capitalized(filing.presentation.subject)} review",
        "facts": [
            [
                ("Company", filer.company),
                ("NAIC code", filer.naic_code),
                *numbers,
                ("Actuary", filer.actuary),
                ("Peer reviewer", filer.peer_reviewer),
            ],
            facts,
        ],
        "colophon": colophon,
    }


def footer(filing: Filing) -> str:
    company = filing.review.settings.filing.company or ""
    copy = "Working copy" if filing.edition is Edition.WORKING else ""
    return " · ".join(filter(None, [copy, company if len(company) <= 50 else "", filing.subtitle]))


def opening(filing: Filing, part: Part) -> list[str]:
    subject, settings = filing.presentation.subject, filing.review.settings
    paragraphs = {
        Part.INDICATION: [
            "Each column of an exhibit has a footnote. A number in parentheses is a column or "
            "line, and a number in square brackets is another exhibit: "
            f"[{filing.listings[SETTINGS].number}] holds the settings, and "
            f"[{filing.listings[SOURCES].number}] the sources of the input data. The future "
            f"accident date is {month_date(settings.future_accident_date)}, the average for the "
            f"new {subject}s. Amounts are in dollars, and a blank is left out of a sum or a "
            "product. "
            + (
                "Each figure is carried forward as rounded, to the places that its footnote states."
                if settings.rounding == "filing"
                else f"Only the filed {subject}s are rounded. Other figures are shown rounded but "
                "carried in full, so one worked from the page may differ in its last digit."
            )
        ],
        Part.SUPPORT: ["These exhibits derive the factors and adjusted data of the review."],
        Part.CALCULATION: [f"These exhibits take the statewide changes to each {subject}."],
        Part.JUDGMENT: [
            "A selection replaces an indicated value or a default. In the exhibits, a selected "
            "figure is bold and shaded."
        ],
        Part.INPUTS: [
            "These are the data that the footnotes cite. Other input data are shown in the "
            "exhibits that use them."
        ],
        Part.WORKING: ["The filing edition leaves this part out."],
    }.get(part, [])
    unprinted = [
        f"{running(listing.title)} [{listing.number}]"
        for listing in filing.parts[part]
        if not is_printed(listing)
    ]
    if unprinted and not any(map(is_printed, filing.parts[part])):
        paragraphs = []
    return [*paragraphs, *[f"The workbook also lists the {joined(unprinted)}."] * bool(unprinted)]


def total(filing: Filing, column: str) -> str:
    """A figure of the summary's total row, formatted."""
    summary = filing.listings[SUMMARY]
    return summary.texts[column][summary.frame["segment"].to_list().index(TOTAL)]
