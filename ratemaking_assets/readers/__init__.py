"""One reader for every table, driven by its schema. What is ambiguous is refused, never guessed.

A file of any format is opened as rows of text (`sources`), its header is found (`header`), and
each column is read by its kind (`cells`). A triangle is then made cumulative (`triangles`).
"""

from ratemaking_assets.readers.inputs import SuppliedTables
from ratemaking_assets.readers.tables import PartlyReadError, Supplied, read_file, read_table

__all__ = ["PartlyReadError", "Supplied", "SuppliedTables", "read_file", "read_table"]
