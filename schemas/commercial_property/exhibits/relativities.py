"""Commercial property rating cells and relativities."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.keys import LATEST, PERIOD
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class PoolConstants(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_group: str = f.name("One of `relativities.policy_groups`.", key=True)
    run: str = f.name("Before or after capping.", key=True, choices=("first", "capped"))
    cells: int = f.whole("The number of cells in the pool.")
    within_variance: float = f.number("The expected process variance.", optional=True)
    between_variance: float = f.number(
        "The variance of the hypothetical means.", places=6, optional=True, low=-f.LARGEST
    )
    k: float = f.dollars("Blank where the cells differ no more than by chance.", optional=True)


class CredibilityConstants(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_group: str = f.name("One of `relativities.policy_groups`.", key=True)
    k: float = f.dollars("The credibility constant, in loss costs.")
    k_after_cap: float = f.dollars("The same once a package is capped; blank if K.", optional=True)


class CappedCells(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    policy_type: str = keys.policy_type()
    class_: str = keys.rating_class(optional=True)
    latest_loss_costs: float = f.dollars(LATEST)
    period_loss_costs: float = f.dollars(PERIOD)
    experience_ratio: float = f.ratio("Adjusted losses over loss costs.", low=-f.LARGEST)
    pool_cells: int = f.whole("The number of cells in the pool.", optional=True)
    credibility: float = f.share("The credibility of the cell's own ratio.")
    pool_ratio: float = f.ratio("The pool's experience ratio.", optional=True, low=-f.LARGEST)
    weighted_ratio: float = f.ratio("The credibility-weighted experience ratio.", low=-f.LARGEST)


class CellRelativities(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True, totals=(TOTAL,))
    policy_type: str = keys.policy_type(totals=(TOTAL,))
    class_: str = keys.rating_class(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars(LATEST)
    period_loss_costs: float = f.dollars(PERIOD)
    experience_ratio: float = f.ratio("Adjusted losses over loss costs.", low=-f.LARGEST)
    pool_cells: int = f.whole("The number of cells in the pool.", optional=True)
    credibility: float = f.share("The credibility of the cell's own ratio.")
    pool_ratio: float = f.ratio("The pool's experience ratio.", optional=True, low=-f.LARGEST)
    unrounded_ratio: float = f.ratio("The credibility-weighted ratio.", places=5, low=-f.LARGEST)
    weighted_ratio: float = f.ratio("That ratio, rounded.", low=-f.LARGEST)
    average_ratio: float = f.ratio(
        "A total's average of the rounded ratios.", places=5, optional=True, low=-f.LARGEST
    )
    relativity: float = f.factor("The ratio relative to statewide.", low=-f.LARGEST)


class PackageCaps(Table):
    segment: str = keys.segment()
    policy_type: str = keys.policy_type()
    run: int = f.whole("The run of the analysis in which it fell outside the limits.")
    present_factor: float = f.factor("The present package modification factor.")
    uncapped_factor: float = f.factor("The factor indicated by that run.", low=-f.LARGEST)
    limit: float = f.factor("The limit that it is capped at.")
    scale: float = f.factor("Brings its loss costs to the limit.", places=6)


class Relativities(Table):
    segment: str = keys.segment()
    variable: str = f.name("The rating variable.", key=True, choices=keys.VARIABLES)
    level: str = f.code("The policy type, class or territory.", key=True, width=2)
    latest_loss_costs: float = f.dollars(LATEST)
    period_loss_costs: float = f.dollars(PERIOD)
    fitted_relativity: float = f.factor(
        "The fit; blank if capped or without exposure.", places=5, optional=True
    )
    formula_relativity: float = f.factor("The fit, after any minimum.", optional=True)
    credibility: float = f.share("The credibility of the fit; blank if capped.", optional=True)
    weighted_relativity: float = f.factor("The credibility-weighted relativity.", positive=True)
    normalized_relativity: float = f.factor("Scaled to an average of 1.", places=5, optional=True)
    extended_loss_costs: float = f.dollars(
        "A class's latest loss costs at the normalized relativities.", optional=True
    )
    off_balance: float = f.factor("Their combined effect.", places=5, optional=True)
    balanced_relativity: float = f.factor("Corrected for the off-balance.", positive=True)
