"""Small tables of every kind of column, and ways to save them as users do."""

from datetime import date

import pytest
import xlsxwriter

from ratemaking_assets import InputError
from ratemaking_assets.readers import read_file
from ratemaking_assets.schemas import fields as f
from ratemaking_assets.schemas.table import Table


class Figures(Table):
    segment: str = f.segment()
    territory: str = f.territory(optional=True)
    limit: str = f.code("A limit.", optional=True)
    effective_date: date = f.day("A day.", optional=True)
    claims: int = f.whole("A count.", optional=True)
    losses: float = f.dollars("An amount.", low=-f.LARGEST, optional=True)
    factor: float = f.factor("A factor.", optional=True)
    change: float = f.change("A change.", optional=True)
    is_new: bool = f.flag("A flag.", optional=True)
    reason: str = f.text("Some words.", optional=True)


def save(folder, content, name="figures.csv"):
    file = folder / name
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return file


def save_workbook(file, sheets, **options):
    """A cell is a value, or a value and its number format."""
    with xlsxwriter.Workbook(file, {"default_date_format": "m/d/yy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, cells in enumerate(rows):
                for at, cell in enumerate(cells):
                    value, form = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(number, at, value, form and book.add_format({"num_format": form}))
    return file


def read(file, schema=Figures):
    return read_file(file, "figures", schema).frame


def refusal(file, schema=Figures):
    with pytest.raises(InputError) as refused:
        read(file, schema)
    return str(refused.value)
