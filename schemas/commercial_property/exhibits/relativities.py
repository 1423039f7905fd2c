"""Commercial property relativities and loss costs."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class CellRelativities(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True, totals=(TOTAL,))
    policy_type: str = keys.policy_type(totals=(TOTAL,))
    class_: str = keys.rating_class(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    period_loss_costs: float = f.dollars("Those of the whole experience period.")
    experience_ratio: float = f.ratio("The period's adjusted losses over its loss costs.")
    credibility: float = f.share("The weight on the cell's own ratio.")
    pool_ratio: float = f.ratio("The ratio of its pool, if it is in one.", optional=True)
    weighted_ratio: float = f.ratio("The credibility-weighted ratio.")
    relativity: float = f.factor("That ratio against the state's.")


class PackageCaps(Table):
    segment: str = keys.segment()
    policy_type: str = keys.policy_type()
    run: int = f.whole("The run of the analysis that put it outside the limits.")
    present_factor: float = f.factor("The package factor in force.")
    uncapped_factor: float = f.factor("The factor that the run indicated.")
    limit: float = f.factor("The limit that it is held to.")
    scale: float = f.factor("Takes its loss costs to the limit.", places=6)


class Relativities(Table):
    segment: str = keys.segment()
    variable: str = f.name("The rating variable.", key=True, choices=keys.VARIABLES)
    level: str = f.code("The policy type, class or territory.", key=True, width=2)
    latest_loss_costs: float = f.dollars("The latest year's loss costs in the fit.")
    period_loss_costs: float = f.dollars("Those of the whole experience period.")
    formula_relativity: float = f.factor("The fit; blank if capped or unweighted.", optional=True)
    credibility: float = f.share("The weight on the fit; blank if capped.", optional=True)
    weighted_relativity: float = f.factor("The fit, drawn toward 1.", positive=True)
    balanced_relativity: float = f.factor("Scaled to keep the state's total.", positive=True)


class PolicyTypeRelativities(Table):
    policy_type: str = keys.policy_type(totals=(keys.MULTILINE, keys.MULTILINE_AVERAGE, TOTAL))
    latest_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    weight: float = f.dollars("The same, with capped packages moved to monoline.")
    period_loss_costs: float = f.dollars("Those of the whole period.", optional=True)
    experience_ratio: float = f.ratio("The period's ratio; blank if capped.", optional=True)
    formula_relativity: float = f.factor("That ratio against the state's.", optional=True)
    credibility: float = f.share("The weight on that relativity.", optional=True)
    weighted_relativity: float = f.factor("The relativity, drawn toward 1.", optional=True)
    balanced_relativity: float = f.factor("Scaled to that of all packages together.")
    normalized_relativity: float = f.factor("Scaled to a mean of 1.", places=4, positive=True)
    indicated_change: float = f.change("The change in loss costs, hurricane included.")


class ClassChanges(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True, totals=(TOTAL,))
    class_: str = keys.rating_class(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars("The latest year's loss costs of all policy types.")
    monoline_factor: float = f.factor("The state's level times monoline's relativity.", places=6)
    territory_relativity: float = f.factor("The territory's; 1 where there are none.")
    class_relativity: float = f.factor("The class's balanced relativity.")
    indicated_change: float = f.change("The change that the experience indicates.")
    factor: float = f.factor("Takes the present loss cost to the filed one.", places=6)
    change: float = f.change("The change that is filed.")


class TerritoryMultipliers(Table):
    territory: str = f.territory()
    relativity: float = f.factor("The territory's balanced relativity.")
    off_balance_factor: float = f.factor("Offsets a change in the territory's definition.")
    multiplier: float = f.factor("The multiplier in force.", label="Present multiplier")
    indicated_multiplier: float = f.factor(
        "The new multiplier.", label="Filed multiplier", positive=True
    )
    change: float = f.change("The average change that is filed in the territory.")


class OldCategoryChanges(Table):
    old_category: str = f.code("The former special causes category.", key=True, width=2)
    latest_loss_costs: float = f.dollars("The latest year's loss costs of its categories.")
    change: float = f.change("The mean change of its categories.")


class FiledLossCosts(Table):
    territory: str = f.territory(totals=(TOTAL,))
    coverage: str = keys.coverage(totals=(TOTAL,))
    symbol: str = keys.symbol(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars("The latest year's loss costs at the present level.")
    present_loss_cost: float = f.cents("The loss cost in force.", places=3)
    present_non_hurricane_loss_cost: float = f.cents("Its part for other perils.", places=3)
    non_hurricane_factor: float = f.factor("The monoline level that the experience indicates.")
    non_hurricane_loss_cost: float = f.cents("The new part for other perils.", places=3)
    modeled_hurricane_loss_cost: float = f.cents("The model's new provision.", places=3)
    indicated_loss_cost: float = f.cents("The sum of the two parts.", places=3)
    filed_loss_cost: float = f.cents("The new loss cost.", places=3, positive=True)
    filed_change: float = f.change("The change in the loss cost.")


class PackageIndications(Table):
    segment: str = keys.segment()
    policy_type: str = keys.policy_type()
    present_factor: float = f.factor("The package factor in force.")
    relativity: float = f.factor("The package's relativity.", places=4)
    monoline_relativity: float = f.factor("Monoline's.", places=4)
    capped: bool = f.flag("Whether the factor is held to a limit.")
    indicated_factor: float = f.factor("The package factor that the experience indicates.")
    monoline_change: float = f.change("What the filed change does to it at the present factor.")
