"""The tables that a rate review starts from."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common import records
from ratemaking_assets.schemas.expectations import Expect
from ratemaking_assets.schemas.rate_review import keys
from ratemaking_assets.schemas.table import Table


class Experience(Table):
    """Premium and exposure by year, with any claims and losses that no triangle gives."""

    segment: str = f.segment()
    year: int = f.experience_year()
    earned_premium: float = f.dollars(
        "Premium earned, as charged. The pure premium method needs only the latest year's.",
        positive=True,
        optional=True,
        expect=[Expect(within=3), Expect(per="exposure", within=1.8)],
    )
    exposure: float = f.number("Earned exposure.", positive=True, optional=True)
    claims: float = f.number(
        "Claims reported, without catastrophes.", optional=True, expect=[Expect(within=4)]
    )
    losses: float = f.losses(
        "Losses reported at the evaluation date.",
        optional=True,
        expect=[
            Expect(per="earned_premium", within=5, above=8, between=(0.005, 10)),
            Expect(per="exposure", within=5, above=8),
        ],
    )
    paid_losses: float = f.losses(
        "Losses paid at the evaluation date.",
        optional=True,
        expect=[Expect(per="losses", within=None, between=(0.002, 1.5))],
    )
    alae: float = f.losses(
        "ALAE at the evaluation date, if it is not in the losses.",
        optional=True,
        expect=[Expect(per="losses", within=5, between=(0.001, 5))],
    )
    on_level_factor: float = f.factor(
        "Brings the premium to current rates.",
        places=4,
        low=0.05,
        high=20,
        optional=True,
        expect=[Expect(within=1.5, between=(0.3, 4))],
    )
    exposure_change: float = f.change(
        "The year's inflation in an exposure base such as payroll.",
        low=-0.5,
        high=1,
        optional=True,
        expect=[Expect(within=1.15)],
    )
    modification: float = f.factor(
        "The average experience or schedule modification in the premium.",
        low=0.1,
        high=5,
        optional=True,
        expect=[Expect(within=1.3, between=(0.4, 2))],
    )


class Cells(Table):
    segment: str = f.segment()
    component: str = keys.component()
    accident_year: int = f.experience_year()
    age: int = keys.age(across=True)


class Triangles(Cells):
    """Cumulative reported losses by year and age."""

    losses: float = f.losses("Losses reported by that age.")


class PaidTriangles(Cells):
    """Cumulative paid losses by year and age."""

    losses: float = f.losses("Losses paid by that age.")


class AlaeTriangles(Cells):
    """Cumulative ALAE by year and age, if it is not in the losses."""

    alae: float = f.losses("ALAE by that age.", label="ALAE")


class ClaimTriangles(Cells):
    """Cumulative reported claim counts by year and age."""

    claims: float = f.number("Claims reported by that age.")


class SuppliedLinkRatios(Table):
    """Link ratios from another source, in place of those of the triangle."""

    segment: str = f.segment()
    component: str = keys.component()
    measure: str = keys.measure(optional=True)
    accident_year: int = f.experience_year()
    age: int = keys.age(across=True)
    link_ratio: float = f.factor(
        "Growth from this age to the next.",
        positive=True,
        high=1000,
        expect=[Expect(within=2, between=(0.5, 100))],
    )


class PriorLinkRatios(Table):
    """The link ratios that the prior review selected."""

    segment: str = f.segment()
    component: str = keys.component()
    measure: str = keys.measure(optional=True)
    age: int = keys.age()
    link_ratio: float = f.factor(
        "Growth from this age to the next.",
        positive=True,
        high=1000,
        expect=[Expect(within=None, between=(0.5, 100))],
    )


class RateChanges(records.RateChanges):
    """Past rate changes."""

    in_force: bool = f.flag("Yes if it also applied to the policies then in force.", optional=True)


class BenefitChanges(Table):
    """Changes in benefits or law that move losses, past and enacted."""

    segment: str = f.segment()
    component: str = keys.component()
    effective_date: date = f.day("It applies to accidents from this day.", key=True)
    reason: str = f.text("What changed.", key=True, optional=True)
    change: float = f.change("The change in the losses that it affects.", low=-0.9, high=1)
    share: float = f.share(
        "The part of the losses that it affects; blank is all. One day's parts must not overlap.",
        optional=True,
        expect=[],
    )
    new_policies_only: bool = f.flag(
        "Yes if it applies only to policies written from that day.", optional=True
    )


class TrendData(Table):
    """The points that trends are fitted to, usually years ending each quarter."""

    segment: str = f.segment()
    period_end: date = f.period_end()
    exposure: float = f.number("Earned exposure.", positive=True, optional=True)
    claims: float = f.number("Claims closed or reported, without catastrophes.", optional=True)
    losses: float = f.losses("Losses paid or reported, without catastrophes.", optional=True)
    pure_premium: float = f.cents("Losses per exposure, in place of those three.", optional=True)
    written_premium: float = f.dollars(
        "Written premium at current rates.",
        optional=True,
        expect=[Expect(per="written_exposure", within=1.5)],
    )
    written_exposure: float = f.number("Written exposure.", positive=True, optional=True)


class LargeLosses(Table):
    """Each claim above the cap, as the experience includes it. Catastrophe claims are left out."""

    segment: str = f.segment()
    component: str = keys.component()
    year: int = f.experience_year()
    claim: str = f.text("Any name that tells the claim from the year's others.", key=True)
    losses: float = f.dollars(
        "Reported at the evaluation date.", expect=[Expect(among=("segment",), within=6)]
    )
    paid_losses: float = f.dollars(
        "Paid by then; blank is all of it.",
        optional=True,
        expect=[Expect(per="losses", within=None, between=(1e-4, 1.5))],
    )


class CatastropheLosses(Table):
    """Actual catastrophe losses. They are removed from the experience, and a load is added."""

    segment: str = f.segment()
    component: str = keys.component()
    peril: str = keys.peril()
    year: int = f.experience_year()
    losses: float = f.dollars(
        "Reported at the evaluation date.",
        expect=[
            Expect(among=("segment", "peril"), within=100, above=10),
            Expect(
                per="catastrophe_history.non_catastrophe_losses", within=None, between=(0.002, 50)
            ),
        ],
    )
    paid_losses: float = f.dollars("Paid by then; blank is all of it.", optional=True, expect=[])


class CatastropheHistory(Table):
    """The base that non-modeled catastrophes are related to, in each year of their history."""

    segment: str = f.segment()
    year: int = f.experience_year()
    non_catastrophe_losses: float = f.dollars(
        "The year's other losses.",
        positive=True,
        optional=True,
        label="Non-catastrophe losses",
        expect=[Expect(within=4)],
    )
    amount_of_insurance: float = f.dollars(
        "Earned amount of insurance years.", positive=True, optional=True
    )


class ModeledLosses(Table):
    """A catastrophe model's average annual losses for the future period."""

    segment: str = f.segment()
    peril: str = keys.peril()
    loss_ratio: float = f.ratio(
        "Per dollar of premium at current rates.",
        places=4,
        high=5,
        optional=True,
        expect=[Expect(within=None, between=(0.001, 0.8))],
    )
    pure_premium: float = f.cents("Per unit of exposure.", optional=True, expect=[])
    lae_ratio: float = f.ratio(
        "The LAE to add; blank is the segment's, and 0 adds none.", high=1, optional=True
    )


class Provisions(Table):
    """Underwriting expenses and profit, as shares of premium."""

    segment: str = f.segment()
    provision: str = f.name("An expense of any name, or `profit`.", key=True)
    ratio: float = f.ratio(
        "The share of premium; blank takes it from underwriting_expenses.",
        low=-0.5,
        high=1,
        optional=True,
        expect=[Expect(among=("provision",), within=4, between=(0.001, 0.4))],
    )
    fixed_share: float = f.share("The part that is fixed; blank is 0.", optional=True)


class UnderwritingExpenses(Table):
    """The history of each expense, statewide or countrywide."""

    provision: str = f.name("The expense, as provisions names it.", key=True)
    year: int = f.experience_year()
    expense: float = f.dollars(
        "The year's expense.", expect=[Expect(per="premium", within=2.5, between=(0.001, 0.4))]
    )
    premium: float = f.dollars("The written or earned premium that it relates to.", positive=True)
    exposure: float = f.number("The exposure that it relates to.", positive=True, optional=True)


class Reinsurance(Table):
    """A year's expected cost of the treaties that will be in force."""

    segment: str = f.segment()
    treaty: str = f.text("The treaty, where there are several.", key=True, optional=True)
    ceded_premium: float = f.dollars("Ceded premium, net of ceding commission.")
    recoveries: float = f.dollars(
        "Expected recoveries.",
        expect=[Expect(per="ceded_premium", within=None, between=(0.1, 1.2))],
    )
