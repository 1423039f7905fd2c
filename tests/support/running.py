"""What the tests of runs share."""

import json
import time

from ratemaking_assets.folders.folder import ReviewFolder
from ratemaking_assets.store import Store
from support.reviews import ReviewCopy

PA = "2014-09-30|PA-homeowners"


def another_state(review, state):
    """A copy of the homeowners example beside this one."""
    return ReviewCopy.of("homeowners", review.path.parents[2], state)


def spoil(review):
    """Makes the exposure in the second row of experience.csv negative."""
    review.set("experience", "house_years", -5, segment="owners", year=2010)


def stored(review):
    return Store().current(ReviewFolder.at(review.path))


def alerts(home):
    log = home / "alerts.log"
    return list(map(json.loads, log.read_text("utf-8").splitlines())) if log.exists() else []


def eventually(condition, seconds=600):
    """The condition's first true value. The limit allows for a very busy machine."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.25)
    return value
