from datetime import date

from ratemaking_assets.lines.common.roll_forward import Roll
from ratemaking_assets.lines.personal_auto.roll_forward import PLAN
from support.auto_records import BI
from support.reviews import example


def test_the_years_that_overlap_keep_their_exposure_and_no_losses():
    roll = Roll(example("personal_auto"), date(2015, 12, 31))
    rows = PLAN.carry("experience")(roll, "experience").rows.filter(segment=BI)
    assert rows["year", "exposures", "losses"].rows() == [
        (2014, 1_660_903, None),
        (2015, None, None),
    ]
