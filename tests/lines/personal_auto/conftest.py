import shutil

import pytest

from support.auto_records import CLAIM, POLICY
from support.records import sample, write_records


@pytest.fixture(scope="session")
def manual(tmp_path_factory):
    """The sample's settings and tables, with round loss costs and no records."""
    review = sample("personal_auto", tmp_path_factory.mktemp("manual"), 100)
    review.set("present_loss_costs", "present_loss_cost", 105)
    review.set("present_uninsured_loss_costs", "present_loss_cost", 20)
    review.set("added_benefits", "present_loss_cost", 10)
    review.set("present_underinsured_loss_costs", "present_loss_cost", 30)
    review.file("rate_changes").unlink()
    for name in ("policies", "claims"):
        shutil.rmtree(review.path / name)
    return review


@pytest.fixture
def book(manual, tmp_path):
    review = manual.copied(tmp_path)

    def written(policies, claims=()):
        write_records(review, "policies", policies, **POLICY)
        if claims:
            numbered = [{"claim_id": number, **claim} for number, claim in enumerate(claims)]
            write_records(review, "claims", numbered, **CLAIM)
        return review

    return written
