"""The filing package of a review: a PDF and a workbook."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ratemaking_assets.graph import Review
from ratemaking_assets.reports.document import document_of
from ratemaking_assets.reports.files import write_whole
from ratemaking_assets.reports.filing import Filing
from ratemaking_assets.reports.typesetting import typeset
from ratemaking_assets.reports.workbook import workbook_of


def write_package(review: Review, out_dir: Path) -> list[Path]:
    """Writes `<state>-<line>-<review date>.pdf` and `.xlsx`: both, or neither."""
    filing = Filing.of(review)
    with ThreadPoolExecutor(1) as pool:
        # Typst lets go of the interpreter, so the workbook is made meanwhile.
        pdf = pool.submit(typeset, "filing", document_of(filing))
        workbook = workbook_of(filing)
    folder = review.folder
    stem = f"{folder.state}-{folder.line}-{folder.review_date}"
    contents = {out_dir / f"{stem}.pdf": pdf.result(), out_dir / f"{stem}.xlsx": workbook}
    write_whole(contents)
    return list(contents)
