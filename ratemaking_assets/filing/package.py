"""The filing package of a review: a PDF and a workbook."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ratemaking_assets.filing.files import write_whole
from ratemaking_assets.filing.outline import Filing
from ratemaking_assets.filing.pdf.document import document_of
from ratemaking_assets.filing.pdf.typesetting import typeset
from ratemaking_assets.filing.xlsx.workbook import workbook_of
from ratemaking_assets.graph import Review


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
