"""Commercial property changes and filed loss costs."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.commercial_property import keys
from ratemaking_assets.schemas.commercial_property.exhibits.group_2 import LossCostParts
from ratemaking_assets.schemas.commercial_property.keys import LATEST
from ratemaking_assets.schemas.fields import TOTAL
from ratemaking_assets.schemas.table import Table


class TerritoryMix(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True)
    latest_loss_costs: float = f.dollars(LATEST)
    class_loss_costs: float = f.dollars("At the class relativities.", label="At class relativities")
    territory_relativity: float = f.factor("The territory's relativity; 1 if there are none.")
    extended_loss_costs: float = f.dollars("At the class and territory relativities.")


class MonolineChanges(Table):
    segment: str = keys.segment()
    aggregate_loss_costs: float = f.dollars(LATEST)
    coverage_factor: float = f.factor("The indicated level for all policy types combined.")
    monoline_relativity: float = f.factor("Monoline relative to all policy types.", places=4)
    mix_factor: float = f.factor("The average class and territory relativity.", places=6)
    indicated_change: float = f.change("The indicated change.")
    filed_change: float = f.change("The selected change, or else the indicated one.")
    selection_factor: float = f.factor("Brings indicated loss costs to the filed level.", places=6)


class ClassChanges(Table):
    segment: str = keys.segment()
    territory: str = f.territory(optional=True, totals=(TOTAL,))
    class_: str = keys.rating_class(totals=(TOTAL,))
    latest_loss_costs: float = f.dollars("The latest year's loss costs of all policy types.")
    monoline_factor: float = f.factor("The statewide monoline level.", places=6)
    territory_relativity: float = f.factor("The territory's relativity; 1 if there are none.")
    class_relativity: float = f.factor("The class's relativity.")
    indicated_factor: float = f.factor("Indicated over present loss costs.", places=6)
    indicated_change: float = f.change("The indicated change.")
    factor: float = f.factor("Filed over present loss costs.", places=6, label="Filed factor")
    change: float = f.change("The filed change.")


class OldCategoryChanges(Table):
    old_category: str = f.code("The former special causes category.", key=True, width=2)
    latest_loss_costs: float = f.dollars("The latest year's loss costs of its present categories.")
    change: float = f.change("The average change of those categories.")


class PackageIndications(Table):
    segment: str = keys.segment()
    policy_type: str = keys.policy_type()
    latest_loss_costs: float = f.dollars(LATEST)
    present_factor: float = f.factor("The present package modification factor.")
    relativity: float = f.factor("The package's relativity.", places=4)
    monoline_relativity: float = f.factor("The monoline relativity.", places=4)
    capped: bool = f.flag("Whether the factor is capped.")
    indicated_factor: float = f.factor("The indicated package modification factor.")
    monoline_change: float = f.change("The effect of the filed changes, at the present factor.")


class ManualChanges(Table):
    segment: str = keys.segment()
    class_: str = keys.rating_class()
    class_name: str = f.text("The rating group's or category's name.", optional=True)
    factor: float = f.factor("Filed over present loss costs.", places=6)
    change: float = f.change("The filed change.")


class FiledClassLossCosts(Table):
    segment: str = keys.segment()
    class_: str = keys.rating_class()
    coverage: str = keys.coverage()
    class_name: str = f.text("The rating group's or category's name.", optional=True)
    present_loss_cost: float = f.cents("The present loss cost.", places=3)
    factor: float = f.factor("The class's filed level.", places=6)
    filed_loss_cost: float = f.cents("The filed loss cost.", places=3)
    filed_change: float = f.change("The change, after rounding the loss cost.")


class TerritoryMultipliers(Table):
    territory: str = f.territory()
    relativity: float = f.factor("The territory's relativity.")
    off_balance_factor: float = f.factor("Offsets a change in the territory's definition.")
    multiplier: float = f.factor("The present multiplier.", label="Present multiplier")
    indicated_multiplier: float = f.factor(
        "The filed multiplier.", label="Filed multiplier", positive=True
    )
    multiplier_change: float = f.change("The change in the multiplier.")
    change: float = f.change(
        "The combined effect of the class changes and the multiplier.",
        label="Average loss cost change",
    )


class FiledLossCosts(LossCostParts):
    filed_loss_cost: float = f.cents("The filed loss cost.", places=3, positive=True)
    filed_change: float = f.change("The filed change.")
    weighting_only: bool = f.flag("Whether the symbol is used only in the weights.")
