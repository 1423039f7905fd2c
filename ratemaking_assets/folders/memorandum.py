"""The filer's own text for the actuarial memorandum: `memorandum.md` in the review's folder."""

import re
from datetime import date
from pathlib import Path

from ratemaking_assets.folders.files import entries
from ratemaking_assets.folders.folder import ReviewFolder

MEMORANDUM_FILE = "memorandum.md"
CARRIED = re.compile(r"<!-- Carried from the review of [^\n]*-->\s*")


def memorandum_file(folder: ReviewFolder) -> Path | None:
    names = (name for name in entries(folder.path) if name.lower() == MEMORANDUM_FILE)
    return next((folder.path / name for name in names), None)


def carried(text: str, review_date: date) -> str:
    """The text for the next review, marked until someone has read it again."""
    mark = f"<!-- Carried from the review of {review_date}. Update it, then delete this line. -->"
    return f"{mark}\n\n{CARRIED.sub('', text)}"


def is_carried(text: str) -> bool:
    return CARRIED.search(text) is not None
