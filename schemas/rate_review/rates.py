"""The rate review's relativities, rate pages and impact."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.common.rating import Calculation
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class Level(Table):
    segment: str = f.segment()
    variable: str = f.code("The rating variable.", key=True)
    level: str = f.code("The code or band.", key=True)


class LevelOrTotal(Table):
    segment: str = f.segment()
    variable: str = f.code("The rating variable.", key=True)
    level: str = f.code("The code or band.", key=True, totals=(TOTAL,))


class ReratedPremiums(Table):
    segment: str = f.segment()
    year: int = f.experience_year()
    on_level_premium: float = f.dollars("Earned premium, with every policy at present rates.")


class LevelExperience(LevelOrTotal):
    exposure: float = f.number("Earned exposure.", places=1)
    adjusted_exposure: float = f.number(
        "That exposure × the present factors and discounts of all other variables.", places=1
    )
    premium: float = f.dollars("Earned premium at present rates, without fees and charges.")
    losses: float = f.losses("Losses of the period.")
    claims: float = f.number("The claim count.", optional=True)
    credibility: float = f.share("The weight given to the level's own experience.")
    is_base: bool = f.flag("Whether it is the level that keeps its factor.", label="Base level")


class PurePremiumRelativities(LevelOrTotal):
    exposure: float = f.number("The exposure that the method uses.", places=1)
    losses: float = f.losses("Losses of the period.")
    pure_premium: float = f.cents("Losses per exposure.", optional=True, low=-f.LARGEST)
    own_relativity: float = f.factor(
        "The pure premium relative to the total.", optional=True, places=4, low=-f.LARGEST
    )
    present: float = f.factor("The present factor.", label="Present relativity")
    complement: float = f.factor("The present factor relative to its average.", places=4)
    credibility: float = f.share("The weight given to the level's own experience.")
    weighted: float = f.factor(
        "The credibility-weighted relativity.", places=4, label="Weighted relativity"
    )
    indicated: float = f.factor(
        "The same, restated to the base level.", places=4, label="Indicated relativity"
    )


class LossRatioRelativities(LevelOrTotal):
    premium: float = f.dollars("Earned premium at present rates.")
    losses: float = f.losses("Losses of the period.")
    loss_ratio: float = f.ratio("Losses over premium.", optional=True, low=-f.LARGEST)
    own_change: float = f.change(
        "The loss ratio relative to the total.", optional=True, low=-f.LARGEST
    )
    credibility: float = f.share("The weight given to the level's own experience.")
    present: float = f.factor("The present factor.", label="Present relativity")
    weighted: float = f.factor(
        "The credibility-weighted relativity.", places=4, label="Weighted relativity"
    )
    indicated: float = f.factor(
        "The same, restated to the base level.", places=4, label="Indicated relativity"
    )


class MultivariateRelativities(Level):
    present: float = f.factor("The present factor.", label="Present relativity")
    indicated: float = f.factor(
        "The fitted relativity; blank for a level without losses.",
        places=4,
        optional=True,
        label="Indicated relativity",
    )
    standard_error: float = f.number(
        "That of the relativity's logarithm, from a GLM.", places=4, optional=True
    )
    lower_bound: float = f.factor("Two standard errors below.", optional=True)
    upper_bound: float = f.factor("Two standard errors above.", optional=True)


class RelativityLift(Table):
    segment: str = f.segment()
    group: int = f.whole("From the lowest fitted risk to the highest.", key=True)
    exposure: float = f.number("Held-out exposure.", places=1)
    actual: float = f.factor("Held-out experience per exposure, over its average.", low=-f.LARGEST)
    indicated: float = f.factor("The same, as the fit to the other data predicts it.")
    present: float = f.factor("The same, as the present relativities predict it.")


class Relativities(Level):
    exposure: float = f.number("Earned exposure of the experience.", places=1, optional=True)
    present: float = f.factor("The present factor.")
    indicated: float = f.factor("By the method in the settings.", optional=True)
    default: float = f.factor("The present factor, or the indicated one where that is adopted.")
    selected: float = f.factor("The selected relativity, or else the default.")
    change: float = f.change("Selected over present.", optional=True)


class LevelCaps(LevelOrTotal):
    present_premium: float = f.dollars("Premium in force at present rates.")
    relativity_change: float = f.change("The selected relativity over the present.", places=4)
    off_balance: float = f.factor("Keeps the total premium as it was.", places=4)
    uncapped_change: float = f.change("The level's change, with the filed change.", places=4)
    capped_change: float = f.change("The same, with the other levels making up a cap.", places=4)
    relativity: float = f.factor("Gives the capped change.", places=4, label="Capped relativity")


class ProposedBaseRates(Table):
    segment: str = f.segment()
    present_base_rate: float = f.cents("The base rate in force.")
    filed_change: float = f.change("The segment's filed change.")
    off_balance: float = f.factor(
        "Offsets changes in the rest of the plan, and its fees and minimums.", places=6
    )
    indicated_base_rate: float = f.cents("Moves the premium in force by the filed change.")
    proposed_base_rate: float = f.cents("The selected base rate, or else the indicated one.")
    change: float = f.change("Proposed over present.", label="Base rate change")
    present_fee: float = f.cents("The expense fee in force.", optional=True)
    proposed_fee: float = f.cents("The selected fee, or else the present one.", optional=True)
    present_minimum: float = f.cents("The minimum premium in force.", optional=True)
    proposed_minimum: float = f.cents("The selected minimum, or else the present.", optional=True)


class ProposedFactors(Level):
    present_factor: float = f.factor("The factor in force.")
    proposed_factor: float = f.factor("The selected relativity, after any cap by level.")
    change: float = f.change("Proposed over present.", optional=True)


class ProposedDiscounts(Level):
    present_discount: float = f.share("The discount in force.", low=-10)
    proposed_discount: float = f.share("The selected discount, or else the present.", low=-10)


class ProposedCharges(Level):
    present_charge: float = f.cents("The charge in force.", low=-f.LARGEST)
    proposed_charge: float = f.cents("The selected charge, or else the present.", low=-f.LARGEST)


class RatingAlgorithm(Table):
    segment: str = f.segment()
    step: int = f.whole("The order of the calculation.", key=True)
    instruction: str = f.text("What the step does.")


class OfSegment(Table):
    segment: str = f.segment()


class WorkedExamples(Calculation, OfSegment):
    pass


class OfExtreme(Table):
    policy: str = f.name("Which change.", key=True, choices=("largest", "smallest"), label="Change")
    segment: str = f.segment()
    unit: int = f.whole("Counts the policy's units in the segment.", key=True)


class ExtremeChanges(Calculation, OfExtreme):
    change: float = f.change("The change in premium so far.", optional=True, low=-f.LARGEST)


class PremiumImpact(Table):
    segment: str = f.segment(totals=(TOTAL,))
    policies: int = f.whole("Policies in force.")
    present_premium: float = f.dollars("Their premium at present rates.")
    uncapped_premium: float = f.dollars("Their premium at proposed rates.")
    uncapped_change: float = f.change("Uncapped over present.", optional=True)
    capped_policies: int = f.whole("Policies whose change a cap limits.")
    proposed_premium: float = f.dollars("Their premium at proposed rates, after the caps.")
    shortfall: float = f.losses("The premium that the caps take off.")


class RateInformation(Table):
    segment: str = f.segment(totals=(TOTAL,))
    indicated_change: float = f.change("The change that the experience indicates.")
    overall_impact: float = f.change("The change in premium, after the caps.", optional=True)
    written_premium: float = f.dollars("Premium in force at present rates.")
    written_premium_change: float = f.losses("Proposed premium less present.")
    policyholders_affected: int = f.whole("Policies whose premium changes.")
    maximum_change: float = f.change("The greatest of any policy, after the caps.", optional=True)
    minimum_change: float = f.change("The least of any policy, after the caps.", optional=True)


class ChangeHistogram(Table):
    band: int = f.whole("Counts from the lowest change.", key=True, totals=(TOTAL,))
    change: str = f.text("The range. It includes the end that is further from zero.")
    uncapped_policies: int = f.whole(
        "Policies in the range before the caps.", label="Policies before caps"
    )
    policies: int = f.whole("Policies in the range after the caps.", label="Policies after caps")
    share: float = f.share("Their share of all policies.")
    present_premium: float = f.dollars("Their premium at present rates.")
    proposed_premium: float = f.dollars("Their premium after the caps.")


class ImpactByLevel(LevelOrTotal):
    policies: int = f.whole("Policies in force, with each of their units counted.")
    exposure: float = f.number("Their exposure.", places=1)
    present_premium: float = f.dollars("Their premium at present rates.")
    uncapped_premium: float = f.dollars("Their premium at proposed rates.")
    proposed_premium: float = f.dollars("The same, after the caps.")
    uncapped_change: float = f.change("Uncapped over present.", optional=True)
    change: float = f.change("Proposed over present.", optional=True)
