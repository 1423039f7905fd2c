"""The manifest of one stored version of a review. Every later release must read it."""

import hashlib
import json
from datetime import date, datetime

from pydantic import BaseModel, ConfigDict

from ratemaking_assets import __version__
from ratemaking_assets.folders.fingerprints import Fingerprint
from ratemaking_assets.store.storage import StoreError

FORMAT_VERSION = 1
PARQUET = ".parquet"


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
    state: str
    review_date: date
    version: str  # its folder's name: when it was stored, its fingerprint, and a random mark
    stored_at: datetime
    fingerprint: str  # of the inputs and the code together
    product_version: str = __version__
    code_fingerprint: str
    run_id: str | None = None
    inputs: list[Fingerprint]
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

    @property
    def key(self) -> str:
        return f"{review_key(self.line, self.state, self.review_date)}/{self.version}"

    @property
    def tables(self) -> list[str]:
        return [name.removesuffix(PARQUET) for name in self.files if name.endswith(PARQUET)]

    @property
    def attachments(self) -> list[str]:
        return [name for name in self.files if not name.endswith(PARQUET)]


def review_key(line: str, state: str, review_date: date) -> str:
    return f"{line}/{state}/{review_date}"
