"""The exhibits of loss development."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.rate_review import keys
from ratemaking_assets.schemas.table import Table

ANY = -f.LARGEST


class ByMeasure(Table):
    segment: str = f.segment()
    component: str = keys.component()
    measure: str = keys.measure()


class ByYear(Table):
    segment: str = f.segment()
    component: str = keys.component()
    year: int = f.experience_year()


class LinkRatios(ByMeasure):
    accident_year: int = f.experience_year()
    age: int = keys.age(across=True)
    next_age: int = f.whole("The age in months that the link ends at.")
    losses: float = f.losses("The amount or count at this age.", optional=True)
    next_losses: float = f.losses("The amount or count at the next age.", optional=True)
    excluded: float = f.number("1 where the link is left out of the indicated ratio.", high=1)
    link_ratio: float = f.factor("Growth to the next age.", low=ANY, optional=True)
    counted: float = f.number("1 where the link is in the indicated average.", high=1)


class LinkRatioAverages(ByMeasure):
    age: int = keys.age()
    latest_3: float = f.factor(
        "The mean of the latest three.", label="3-year average", low=ANY, optional=True
    )
    latest_5: float = f.factor(
        "The mean of the latest five.", label="5-year average", low=ANY, optional=True
    )
    all_years: float = f.factor(
        "The mean of all.", label="All-year average", low=ANY, optional=True
    )
    volume_weighted: float = f.factor(
        "All years, weighted by volume.", label="Volume-weighted", low=ANY, optional=True
    )
    excluding_high_low: float = f.factor(
        "The mean of all but the highest and the lowest.",
        low=ANY,
        optional=True,
        label="Excluding high and low",
    )
    prior: float = f.factor("The prior review's selection.", optional=True)
    indicated: float = f.factor("The average that the settings name.", low=ANY, optional=True)
    selected: float = f.factor("The selected link ratio.", positive=True)


class TailFits(ByMeasure):
    age: int = keys.age()
    selected: float = f.factor("The selected link ratio, if it is fitted.", optional=True)
    fitted: float = f.factor("The link ratio on the curve.", places=4)


class DevelopmentFactors(ByMeasure):
    age: int = keys.age()
    selected: float = f.factor("The selected link ratio; blank at the last age.", optional=True)
    indicated_tail: float = f.factor("The fitted tail, or else 1.", optional=True)
    tail_factor: float = f.factor("Development beyond the last age.", positive=True, optional=True)
    to_ultimate: float = f.factor("The age-to-ultimate factor.", positive=True)


class ChainLadder(ByMeasure):
    year: int = f.experience_year()
    age: int = f.whole("Months from the start of the year to the evaluation date.")
    to_date: float = f.losses("The amount or count at the evaluation date.", label="Amount to date")
    catastrophe_losses: float = f.dollars("Catastrophe losses removed.", optional=True)
    excess_losses: float = f.dollars("Losses above the cap, removed.", optional=True)
    net: float = f.losses("That, less the losses removed.", label="Net amount")
    to_ultimate: float = f.factor("The age-to-ultimate factor.", positive=True)
    ultimate: float = f.losses("The chain ladder estimate.")


class LinkVariances(ByMeasure):
    age: int = keys.age()
    links: float = f.number("The number of links used.")
    volume: float = f.dollars("Their losses at this age.")
    link_ratio: float = f.factor("Their volume-weighted average.", places=4)
    sample_variance: float = f.number("Their variance, per dollar.", places=2, optional=True)
    variance: float = f.number("That, or Mack's extrapolation from one link.", places=2)
    developing: float = f.losses("Ultimate losses of the years that have yet to pass this age.")


class StandardErrors(ByMeasure):
    year: int = f.experience_year(totals=(TOTAL,))
    ultimate: float = f.losses("The chain ladder estimate.")
    reserve: float = f.losses("The development that is to come.")
    process_error: float = f.dollars("From the randomness of future development.")
    parameter_error: float = f.dollars("From estimating the link ratios.")
    standard_error: float = f.dollars("Mack's standard error.")


class MethodWeights(ByYear):
    chain_ladder: float = f.share("The weight that the other methods leave.")
    paid_chain_ladder: float = f.share("The selected weight.", optional=True)
    bornhuetter_ferguson: float = f.share(
        "The selected weight.", optional=True, label="Bornhuetter-Ferguson"
    )
    paid_bornhuetter_ferguson: float = f.share(
        "The selected weight.", optional=True, label="Paid Bornhuetter-Ferguson"
    )
    benktander: float = f.share("The selected weight.", optional=True)
    cape_cod: float = f.share("The selected weight.", optional=True, label="Cape Cod")


class ExpectedLosses(ByYear):
    earned_premium: float = f.dollars("Premium earned, as charged.")
    net_trend: float = f.change("The historical loss trend, net of premium trend.", places=4)
    trend: float = f.change("The selected trend in the on-level loss ratio.", places=4)
    adjusted_premium: float = f.dollars("Premium that has the latest year's loss ratio.")
    base_losses: float = f.losses("Chain ladder losses, in the years used.", optional=True)
    indicated_ratio: float = f.ratio("Those years' mean ratio, at this year's level.", places=4)
    expected_loss_ratio: float = f.ratio("The selected ratio to earned premium.", places=4)
    expected_losses: float = f.dollars("For Bornhuetter-Ferguson and Benktander.")
    cape_cod_ratio: float = f.ratio("Losses per used-up premium.", places=4, label="Cape Cod ratio")
    cape_cod_losses: float = f.dollars("Expected losses for Cape Cod.", label="Cape Cod losses")


class UltimateLosses(ByYear):
    losses: float = f.losses("Losses at the evaluation date, less those removed.")
    chain_ladder: float = f.losses("From reported losses, or from paid if there are no others.")
    standard_error: float = f.dollars("Mack's, of the chain ladder.", optional=True)
    paid_chain_ladder: float = f.losses("From paid losses.", optional=True)
    bornhuetter_ferguson: float = f.losses(
        "Losses to date, and the expected losses to come.",
        optional=True,
        label="Bornhuetter-Ferguson",
    )
    paid_bornhuetter_ferguson: float = f.losses(
        "The same from paid losses.", optional=True, label="Paid Bornhuetter-Ferguson"
    )
    benktander: float = f.losses("Bornhuetter-Ferguson, applied twice.", optional=True)
    cape_cod: float = f.losses("With Cape Cod's expected losses.", optional=True, label="Cape Cod")
    ultimate_losses: float = f.losses("The methods' weighted mean.")


class ActualVersusExpected(ByMeasure):
    accident_year: int = f.experience_year(totals=(TOTAL,))
    opening: float = f.losses("The amount or count on the previous diagonal.")
    prior_link_ratio: float = f.factor("The prior review's selection at that age.")
    expected: float = f.losses("The development that the prior review expected.")
    actual: float = f.losses("The development since.")
    difference: float = f.losses("Above 0 is adverse.")
