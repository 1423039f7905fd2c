"""Inputs that the lines share."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.expectations import Expect
from ratemaking_assets.schemas.table import Table


class SettingValues(Table):
    """The dates and parameters of the method: `review.toml`, with its defaults."""

    setting: str = f.text("The setting's name, after its section.", key=True)
    value: str = f.text("The value in force.")


class SelectionRows(Table):
    """Actuarial selections: each replaces an indicated value, and gives the reason."""

    name: str = f.name("What is selected.", key=True)
    segment: str = f.name("The segment or expense group, if any.", key=True, optional=True)
    key: str = f.text("The row's other keys, joined by a bar.", key=True, optional=True)
    value: float = f.number("The selected value.", places=4, low=-f.LARGEST)
    reason: str = f.text("Why it was selected.")


class SelectionTexts(SelectionRows):
    """The selections, with each value as it is written."""

    value: str = f.text("The selected value.")  # type: ignore[assignment]


class Acknowledgements(Table):
    """Warnings that have been looked into, each with the reason why the figure is right."""

    warning: str = f.text("The warning's ID, as `ratemaking check` prints it.", key=True)
    reason: str = f.text("Why the figure is right.")


class ControlTotals(Table):
    """Totals from an independent source, such as the ledger, that the data must agree with."""

    table: str = f.name("An input, an exhibit, or a table of records.", key=True)
    column: str = f.name("The column that is summed, or `rows` to count them.", key=True)
    segment: str = f.name("Only this segment; blank is all.", key=True, optional=True)
    year: int = f.year("Only this year; blank is all.", key=True, optional=True)
    total: float = f.number("The control total.", places=2, low=-f.LARGEST)
    tolerance: float = f.share(
        "The difference allowed, as a share of the total; blank is 0.01%.", places=4, optional=True
    )


class Expenses(Table):
    """Losses and loss adjustment expense by year, usually countrywide."""

    group: str = f.name("The expense group.", key=True)
    year: int = f.experience_year()
    losses: float = f.dollars("Losses of the year.", positive=True)
    lae: float = f.dollars(
        "Loss adjustment expense, allocated and unallocated.",
        expect=[Expect(per="losses", between=(0.01, 0.6))],
    )


class Triangles(Table):
    """Cumulative incurred losses by accident year and age."""

    segment: str = f.segment()
    accident_year: int = f.experience_year()
    age: int = f.whole("Months from the start of the year.", key=True, across=True, high=1200)
    losses: float = f.losses("Losses reported by that age.")


class Indices(Table):
    """Published price series: quarterly points and yearly averages."""

    series: str = f.name("The price series.", key=True)
    period_end: date = f.period_end()
    months: int = f.whole("3 for a quarter, 12 for a yearly average.", key=True, low=3, high=12)
    value: float = f.number(
        "The level of the series.", places=3, positive=True, expect=[Expect(within=1.15)]
    )


class KnownDifferences(Table):
    """Printed figures that the exhibits do not match, each with its explanation."""

    exhibit: str = f.name("The exhibit.", key=True)
    key: str = f.text("The row's keys, joined by bars.", key=True)
    column: str = f.name("The column.", key=True)
    printed: float = f.number("The printed figure.", low=-f.LARGEST)
    computed: float = f.number(
        "The exhibit's figure at the printed precision.", low=-f.LARGEST, optional=True
    )
    cause: str = f.name("The kind of difference, such as `unprinted_precision`.")
    note: str = f.text("The explanation.", optional=True)
