"""Inputs that only the filing prints. They change no figure."""

from datetime import date

from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class PriorRevisions(Table):
    """Earlier revisions in the state, by effective date."""

    effective_date: date = f.day("The day on which the revision took effect.", key=True)
    segment: str = f.name("The form, coverage or subline, or `total`.", key=True, totals=(f.TOTAL,))
    reference: str = f.text("The filing's designation or tracking number.", optional=True)
    indicated_change: float = f.change("As that review found.", optional=True)
    filed_change: float = f.change("As submitted to the regulator.", optional=True)
    implemented_change: float = f.change("As it took effect.", optional=True)


class CodeNames(Table):
    """Names for codes, such as territories and classes."""

    variable: str = f.name("The column that holds the code, such as `territory`.", key=True)
    code: str = f.text("The code.", key=True)
    name: str = f.text("Its name on the rate pages.")
