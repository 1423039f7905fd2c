"""Exhibits on a review's selections."""

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table

INDICATED, DEFAULT, STEP, NONE = "indicated", "default", "step", "none"


class Selected(Table):
    name: str = f.name("What is selected.", key=True, label="Selection")
    segment: str = f.name("The segment or expense group, if any.", key=True, optional=True)
    key: str = f.text("The row's other keys, joined by a bar.", key=True, optional=True)
    indicated: float = f.number(
        "The indicated value or the default, if there is one.",
        label="Without selection",
        places=3,
        low=-f.LARGEST,
        optional=True,
    )
    selected: float = f.number("The value that the review uses.", places=3, low=-f.LARGEST)


class SelectedValues(Selected):
    basis: str = f.name(
        "Whether the replaced value is indicated by the data, or only a default.",
        label="Replaces",
        choices=(INDICATED, DEFAULT, NONE),
    )
    reason: str = f.text("Why it was selected.")


class JudgmentSettings(Table):
    setting: str = f.text("The setting's name, after its section.", key=True)
    value: str = f.text("The value in force.")
    basis: str = f.name("Whether it is set or left at its default.", choices=("set", DEFAULT))
    description: str = f.text("What it does.", optional=True)


class Sensitivity(Selected):
    basis: str = f.name(
        "The indication, the default or, where neither differs from the selection, a test step.",
        label="Compared with",
        choices=(INDICATED, DEFAULT, STEP, NONE),
    )
    alternative: float = f.number(
        "The value that is replaced, or the selected one moved by a step.",
        places=3,
        low=-f.LARGEST,
        optional=True,
    )
    alternative_change: float = f.change("The total filed change at that value.", optional=True)
    indicated_move: float = f.change(
        "What the selection adds to the total indicated change.",
        label="Effect on indicated change",
        places=4,
        low=-f.LARGEST,
        optional=True,
    )
    filed_move: float = f.change(
        "What the selection adds to the total filed change.",
        label="Effect on filed change",
        places=4,
        low=-f.LARGEST,
        optional=True,
    )
    note: str = f.text("Why the filed change does not move, where it does not.", optional=True)
