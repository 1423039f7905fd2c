"""Exhibits on a review's selections."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class Selected(Table):
    name: str = f.name("What is selected.", key=True, label="Selection")
    segment: str = f.name("The segment or expense group, if any.", key=True, optional=True)
    key: str = f.text("The row's other keys, joined by a bar.", key=True, optional=True)
    indicated: float = f.number(
        "The value without the selection, if there is one.", places=3, low=-f.LARGEST, optional=True
    )
    selected: float = f.number("The selected value.", places=3, low=-f.LARGEST)


class SelectedValues(Selected):
    reason: str = f.text("Why it was selected.")


class Sensitivity(Selected):
    basis: str = f.name(
        "What the selection is held against.", choices=("indicated", "step", "none")
    )
    alternative: float = f.number(
        "The indicated value, or the selected one moved by a step.",
        places=3,
        low=-f.LARGEST,
        optional=True,
    )
    alternative_change: float = f.change("The total filed change at that value.", optional=True)
    indicated_move: float = f.change(
        "What the selection adds to the total indicated change.",
        places=4,
        low=-f.LARGEST,
        optional=True,
    )
    filed_move: float = f.change(
        "What the selection adds to the total filed change.",
        places=4,
        low=-f.LARGEST,
        optional=True,
    )
