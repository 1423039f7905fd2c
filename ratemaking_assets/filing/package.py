"""The filing package of a review: a PDF and a workbook for each edition."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ratemaking_assets.checks import ReviewWarning
from ratemaking_assets.filing.files import write_whole
from ratemaking_assets.filing.outline import Edition, Filing
from ratemaking_assets.filing.pdf.document import document_of
from ratemaking_assets.filing.pdf.tables import Block
from ratemaking_assets.filing.pdf.typesetting import forget_earlier_documents, typeset
from ratemaking_assets.filing.xlsx.workbook import Workbook
from ratemaking_assets.graph import Review

EDITIONS = tuple(Edition)


def write_package(
    review: Review, out_dir: Path, edition: str = Edition.WORKING, *, values: bool = False
) -> list[Path]:
    """Writes the PDF and the workbook: both, or neither. With `values`, no cell is a formula."""
    files = package_files(review, [Edition(edition)], values=values)
    contents = {out_dir / name: written for name, written in files.items()}
    write_whole(contents)
    return list(contents)


def package_files(
    review: Review,
    editions: Sequence[Edition] = EDITIONS,
    *,
    values: bool = False,
    warnings: Sequence[ReviewWarning] | None = None,
) -> dict[str, bytes]:
    """The files by name. The editions share most of their work, so ask for them together."""
    fullest = Edition.WORKING if Edition.WORKING in editions else Edition.FILING
    whole = Filing.of(review, fullest, warnings)
    filings = [whole.as_edition(edition) for edition in editions]
    exhibits: dict[str, Block] = {}
    documents = [document_of(filing, exhibits) for filing in filings]
    with ThreadPoolExecutor(1) as pool:
        # Typst releases the interpreter, so the workbooks are written meanwhile.
        pool.submit(forget_earlier_documents)
        pdfs = [pool.submit(typeset, "filing", document) for document in documents]
        workbook = Workbook(whole, is_live=not values)
        workbooks = [workbook.written(filing) for filing in filings]
    folder = review.folder
    files: dict[str, bytes] = {}
    for edition, pdf, written in zip(editions, pdfs, workbooks, strict=True):
        suffix = "" if edition is Edition.WORKING else f"-{edition}"
        stem = f"{folder.state}-{folder.line}-{folder.review_date}{suffix}"
        files |= {f"{stem}.pdf": pdf.result(), f"{stem}.xlsx": written}
    return files
