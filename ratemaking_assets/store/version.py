"""The manifest of one stored version of a review. Every later release must read it."""

import hashlib
import json
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Protocol

from pydantic import BaseModel, ConfigDict, Field

from ratemaking_assets import __version__
from ratemaking_assets.folders.fingerprints import Fingerprint
from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.problems import InputError
from ratemaking_assets.store.storage import StoreError

FORMAT_VERSION = 1
PARQUET, WARNINGS_FILE = ".parquet", "warnings.json"


class NamedReview(Protocol):
    @property
    def line(self) -> str: ...
    @property
    def state(self) -> str: ...
    @property
    def review_date(self) -> date: ...


class DamagedError(StoreError):
    """A stored file is not as it was written. Running the review again replaces it."""

    def __init__(self, file: str) -> None:
        super().__init__(f"{file} is missing or damaged. Run that review again, with --force.")


class StoredFile(BaseModel):
    size: int
    sha256: str

    @classmethod
    def of(cls, contents: bytes) -> "StoredFile":
        return cls(size=len(contents), sha256=hashlib.sha256(contents).hexdigest())


class Version(BaseModel):
    """One whole review, as one run stored it. Its files never change."""

    model_config = ConfigDict(frozen=True)

    format_version: int = FORMAT_VERSION
    line: str
    kind: str = Field(default_factory=lambda fields: fields.get("line", ""))  # its graph
    state: str
    review_date: date
    version: str  # its folder's name: when it was stored, its fingerprint, and a random suffix
    stored_at: datetime
    fingerprint: str  # of the inputs and the code together
    product_version: str = __version__
    code_fingerprint: str
    run_id: str | None = None
    folder: str | None = None  # the path that it was run from
    inputs: list[Fingerprint]
    record_rows: dict[str, int] = {}
    selections: list[dict[str, str | float | None]]
    files: dict[str, StoredFile]

    @classmethod
    def parse(cls, manifest: bytes, file: str) -> "Version":
        try:
            facts = json.loads(manifest)
            if (written := facts["format_version"]) > FORMAT_VERSION:
                raise StoreError(
                    f"{file} is in store format {written}, and ratemaking {__version__} reads "
                    f"formats up to {FORMAT_VERSION}. Upgrade ratemaking-assets."
                )
            return cls.model_validate(facts)
        except (ValueError, KeyError, TypeError):
            raise DamagedError(file) from None

    def __str__(self) -> str:
        return f"{self.state} {self.line} {self.review_date}"

    @property
    def key(self) -> str:
        return f"{review_key(self)}/{self.version}"

    @property
    def tables(self) -> list[str]:
        return [name.removesuffix(PARQUET) for name in self.files if name.endswith(PARQUET)]

    @property
    def attachments(self) -> list[str]:
        """The files of the filing package, if the run built it."""
        return [name for name in self.files if not name.endswith((PARQUET, WARNINGS_FILE))]

    def checksum(self, table: str) -> str:
        """Of a table's content. Records are not stored, so theirs is that of their files."""
        if file := self.files.get(table + PARQUET):
            return file.sha256
        digests = sorted(file.sha256 for file in self.inputs if file.table == table)
        return hashlib.sha256(" ".join(digests).encode()).hexdigest()

    def last_folder(self) -> ReviewFolder | None:
        """The folder that it was run from, if the review is still there."""
        with suppress(InputError, OSError):
            folder = ReviewFolder.at(Path(self.folder or ""))
            if self.folder and folder.settings_names and review_key(folder) == review_key(self):
                return folder
        return None


def review_key(review: NamedReview) -> str:
    return f"{review.line}/{review.state}/{review.review_date}"
