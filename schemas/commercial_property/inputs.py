"""What a commercial property review folder supplies."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.expectations import Expect
from ratemaking_assets.schemas.table import Table

COVERAGE_MEASURES = ("external_trend_factor", "exposure_trend_factor")
SEGMENT_MEASURES = (
    "weighted_experience_ratio",
    "credibility",
    "expected_experience_ratio",
    "coverage_factor",
    "monoline_relativity",
    "non_hurricane_factor",
    "monoline_factor",
)
MEASURES = (*COVERAGE_MEASURES, *SEGMENT_MEASURES)
CLASS_RATED, SPECIFICALLY_RATED = "class", "specific"
RATING_METHODS = (CLASS_RATED, SPECIFICALLY_RATED)


class Experience(Table):
    """Each year's loss costs and undeveloped losses, as reported and at the future level."""

    segment: str = keys.segment()
    year: int = f.experience_year()
    unadjusted_loss_costs: float = f.dollars(
        "Earned loss costs as reported.",
        positive=True,
        expect=[Expect(per="loss_costs", within=1.6, between=(0.15, 5))],
    )
    loss_costs: float = f.dollars(
        "Earned loss costs at the present level and trended for amounts of insurance.",
        positive=True,
        expect=[Expect(within=1.6)],
    )
    non_hurricane_loss_costs: float = f.dollars(
        "The non-hurricane part; for Basic Group II.",
        optional=True,
        positive=True,
        expect=[Expect(per="loss_costs", within=1.5, between=(0.05, 1.001))],
    )
    incurred_losses: float = f.losses("Losses as reported, without hurricanes.", expect=[])
    trended_losses: float = f.losses(
        "Those losses, trended for severity.",
        expect=[
            Expect(per="loss_costs", within=5, above=10, between=(0.01, 30)),
            Expect(per="incurred_losses", within=1.3, between=(0.95, 4)),
        ],
    )
    normal_losses: float = f.losses(
        "Trended losses without the excess of large ones; for Basic Group I.",
        optional=True,
        expect=[Expect(per="trended_losses", within=5)],
    )
    smoothed_losses: float = f.losses(
        "Normal losses times their excess factors; for Basic Group I.",
        optional=True,
        expect=[Expect(per="loss_costs"), Expect(per="normal_losses", within=2)],
    )
    buildings_share: float = f.share("The share of the losses that is on buildings.", expect=[])
    contents_share: float = f.share("The share on contents; time element is the rest.", expect=[])
    implied_mix_factor: float = f.factor(
        "Back-solved: corrects the frequency trend for the true mix of coverages. Blank is 1.",
        optional=True,
        places=6,
        low=0.5,
        high=2,
    )


class ExcessHistory(Table):
    """The long history of premiums and non-hurricane losses, as reported."""

    segment: str = keys.segment()
    year: int = f.experience_year()
    earned_premiums: float = f.dollars(
        "Premiums earned in the year.", positive=True, expect=[Expect(within=2)]
    )
    losses: float = f.losses(
        "Incurred losses other than hurricane.",
        expect=[Expect(per="earned_premiums", within=8, above=15, between=(0.002, 50))],
    )
    normal_losses: float = f.losses(
        "Losses under the monthly threshold. Blank: those under the yearly one.",
        optional=True,
        expect=[Expect(per="earned_premiums", within=4)],
    )


class RiskCounts(Table):
    """The volume of the experience period, for the state's credibility."""

    segment: str = keys.segment()
    earned_risks: float = f.number(
        "The state's earned risk years.",
        positive=True,
        expect=[Expect(per="experience.loss_costs", among=(), within=4, between=(1e-4, 0.04))],
    )
    multistate_risks_per_claim: float = f.number(
        "Earned risks per claim in all states.",
        places=3,
        positive=True,
        expect=[Expect(among=(), within=4, between=(5, 1200))],
    )


class CellExperience(Table):
    """The experience of each combination of territory, policy type and class."""

    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class(optional=True)
    latest_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    period_loss_costs: float = f.dollars("Those of the whole experience period.", optional=True)
    implied_period_loss_costs: float = f.dollars(
        "Back-solved loss costs of the whole period; used where `period_loss_costs` is blank.",
        optional=True,
        positive=True,
    )
    experience_ratio: float = f.ratio(
        "The period's adjusted losses over its loss costs.", low=-f.LARGEST, expect=[]
    )


class CellCredibility(Table):
    """The credibility constant of each pool of cells. A segment without rows has no pools."""

    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_group: str = f.name("One of `relativities.policy_groups`.", key=True)
    k: float = f.dollars("The credibility constant, in loss costs.", optional=True)
    k_after_cap: float = f.dollars(
        "K once a capped package has joined the monoline cells. Blank: the same K.", optional=True
    )
    implied_k: float = f.dollars(
        "Back-solved credibility constant of the pool; used where `k` is blank.", optional=True
    )
    implied_k_after_cap: float = f.dollars(
        "Back-solved constant once a package is capped; used where `k_after_cap` is blank.",
        optional=True,
    )


class PackageFactors(Table):
    """The implicit package modification factors in force."""

    segment: str = keys.segment()
    policy_type: str = keys.policy_type()
    factor: float = f.factor(
        "A package's loss costs over monoline's.",
        positive=True,
        high=10,
        expect=[Expect(between=(0.2, 3))],
    )


class Territories(Table):
    """The Basic Group I territories, if the state has any."""

    territory: str = f.territory()
    name: str = f.text("The territory's name.", optional=True)
    multiplier: float = f.factor(
        "The present territory multiplier.", positive=True, high=20, expect=[Expect(within=4)]
    )
    off_balance_factor: float = f.factor(
        "Offsets a change in the territory's definition; otherwise 1.",
        positive=True,
        high=20,
        expect=[Expect(within=None, between=(0.5, 2))],
    )


class PresentLossCosts(Table):
    """Basic Group II loss costs per $100 of insurance, with the hurricane model's."""

    territory: str = f.territory()
    coverage: str = keys.coverage()
    symbol: str = keys.symbol()
    latest_loss_costs: float = f.dollars(
        "The latest year's loss costs at the present level. Blank: the records'.", optional=True
    )
    present_loss_cost: float = f.cents("The present loss cost.", places=3, positive=True, high=100)
    non_hurricane_loss_cost: float = f.cents("Its non-hurricane part.", places=3, high=100)
    modeled_hurricane_loss_cost: float = f.cents(
        "The model's new provision, with LAE. Blank: from `hurricane_zip_codes`.",
        optional=True,
        places=3,
        high=100,
        expect=[Expect(per="present_loss_cost", within=4, between=(1e-4, 4))],
    )


class WrittenChanges(Table):
    """Yearly growth on renewal in amounts of insurance, and in the premium that follows."""

    series: str = keys.amount_series()
    coverage: str = keys.coverage()
    year: int = f.year("The calendar year of writing.", key=True)
    change: float = f.change(
        "The change from the prior year.", low=-0.5, high=0.5, expect=[Expect(within=1.015)]
    )


class CoverageLosses(Table):
    """Recent multistate losses by coverage, which weight the trends."""

    segment: str = keys.segment()
    coverage: str = keys.coverage()
    losses: float = f.dollars("Incurred losses of five years.")


class Classes(Table):
    """The rating groups of Basic Group I, and the categories of special causes."""

    segment: str = keys.segment(choices=(keys.GROUP_1, keys.SPECIAL_CAUSES))
    class_: str = keys.rating_class()
    name: str = f.text("The class's name.", optional=True)
    old_category: str = f.code("The former category that it is part of.", optional=True, width=2)


class ClassCodes(Table):
    """The class of each statistical code. Special causes codes are for contents."""

    segment: str = keys.segment(choices=(keys.GROUP_1, keys.SPECIAL_CAUSES))
    occupancy: str = f.name("The kind of business; for special causes.", key=True, optional=True)
    class_code: str = f.code("The code; blank for any other.", key=True, optional=True, width=4)
    class_: str = keys.rating_class(key=False)


class LevelHistory(Table):
    """Past statewide changes in loss costs."""

    segment: str = keys.segment()
    coverage: str = keys.coverage(choices=(keys.ALL_COVERAGES, *keys.COVERAGES))
    effective_date: date = f.day("It applies to policies written from this day.", key=True)
    change: float = f.change("The average change.", low=-0.95, high=2)


class ClassLevelHistory(Table):
    """Past loss cost changes by territory and class. A blank applies to all."""

    segment: str = keys.segment()
    effective_date: date = f.day("It applies to policies written from this day.", key=True)
    territory: str = f.territory(optional=True)
    rating_method: str = f.name(
        "Rated by class or specifically.", key=True, optional=True, choices=RATING_METHODS
    )
    coverage: str = keys.coverage(optional=True)
    class_: str = keys.rating_class(
        "The rating group, symbol or category; `old_01` is a former category.",
        optional=True,
        across=True,
    )
    change: float = f.change("The change.", low=-0.95, high=3, expect=[])


class PriorReview(Table):
    """The prior review's figures, for comparison."""

    segment: str = keys.segment(optional=True)
    coverage: str = keys.coverage(optional=True)
    measure: str = f.name("The figure.", key=True, choices=MEASURES)
    value: float = f.factor(
        "Its value; a trend as a factor.",
        places=4,
        positive=True,
        high=20,
        expect=[Expect(among=("measure",))],
    )
