"""Fixtures of homeowners records, written out row by row or drawn as a sample."""

from dataclasses import dataclass

import pytest

from support.records import sample, write_records
from support.reviews import ReviewCopy

# On the Pennsylvania example's tables this is the base class of territory 33: $95.23 a year.
POLICY = {
    "policy_id": "P1",
    "segment": "owners",
    "effective_date": "2013-10-01",
    "expiration_date": "2014-10-01",
    "county": "Adams",
    "form": "3",
    "families": "1",
    "construction": "frame",
    "protection_class": "5",
    "amount_of_insurance": 60000,
    "deductible": 500,
}
TRANSACTION = {
    "claim_id": "C1",
    "segment": "owners",
    "policy_id": "P1",
    "accident_date": "2014-01-15",
    "transaction_date": "2014-02-01",
    "cause": "fire",
    "paid": 1000,
}


@dataclass
class ByHand(ReviewCopy):
    """The example, for years to September 30, 2014 and evaluated on December 31, with records."""

    def policies(self, *rows):
        write_records(self, "policies", rows, **POLICY)

    def claims(self, *rows):
        write_records(self, "claims", rows, **TRANSACTION)

    def by_year(self, column):
        return dict(self.table("record_experience").select("year", column).rows())

    def only(self, column):
        return self.table("record_experience")[column].item()


@pytest.fixture
def book(homeowners):
    """One policy and no claims, until a test writes others. Nothing rejected stops it."""
    review = ByHand(homeowners.path)
    review.policies({})
    review.setting("records.maximum_rejected_share", 1)
    return review


@pytest.fixture(scope="session")
def drawn(tmp_path_factory):
    return sample("homeowners", tmp_path_factory.mktemp("drawn"), 30_000)


@pytest.fixture
def synthetic(drawn, tmp_path):
    return drawn.copied(tmp_path)
