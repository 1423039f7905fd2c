"""Reads a filing package back as its readers do, with other libraries than wrote it."""

import re
from contextlib import closing
from functools import cache, cached_property

import openpyxl
import pypdf

from ratemaking_assets.filing.files import write_whole
from ratemaking_assets.filing.outline import Edition
from ratemaking_assets.filing.package import package_files, write_package
from support.spreadsheets import sheet_titled, table_cells


def editions_of(review, folder):
    """Both editions, as a run makes them."""
    contents = {folder / name: written for name, written in package_files(review).items()}
    write_whole(contents)
    files = list(contents)
    return {
        Edition.WORKING: Package(review, files=files[:2]),
        Edition.FILING: Package(review, files=files[2:]),
    }


class Package:
    def __init__(self, review, folder=None, edition="working", files=None, **options):
        self.review = review
        self.pdf, self.workbook = files or write_package(review, folder, edition, **options)
        self.reader = pypdf.PdfReader(self.pdf)
        self.lines = cache(self._lines)

    def _lines(self, position):
        text = self.reader.pages[position].extract_text()
        return re.sub(r"[^\S\n]+", " ", text.replace("\N{ZERO WIDTH SPACE}", ""))

    def page(self, position):
        return " ".join(self.lines(position).split())

    @property
    def pages(self):
        return [self.page(position) for position in range(len(self.reader.pages))]

    @cached_property
    def text(self):
        return " ".join(self.pages)

    @cached_property
    def book(self):
        """The saved values."""
        return openpyxl.load_workbook(self.workbook, data_only=True)

    @cached_property
    def sheet_names(self):
        with closing(openpyxl.load_workbook(self.workbook, read_only=True)) as book:
            return book.sheetnames

    def formulas(self):
        """A copy to edit."""
        return openpyxl.load_workbook(self.workbook)

    def sheet(self, title):
        return sheet_titled(self.book, title)

    def cells(self, title):
        return table_cells(self.sheet(title))

    def values(self, title):
        return [{label: cell.value for label, cell in row.items()} for row in self.cells(title)]

    def section(self, title):
        """The PDF's text from an exhibit's heading to the next, found by its bookmark."""
        marks = [mark for part in self.reader.outline if isinstance(part, list) for mark in part]
        starts = [*map(self.reader.get_destination_page_number, marks), len(self.reader.pages) - 1]
        at = [mark.title.split(" ", 1)[1] == title for mark in marks].index(True)
        text = " ".join(map(self.page, range(starts[at], starts[at + 1] + 1)))
        rest = re.split(rf"Exhibit [A-Z]-\d+ {re.escape(title)} ", text)[1]
        return re.split(r"Exhibit [A-Z]-\d+ [A-Z]", rest)[0]
