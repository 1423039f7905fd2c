"""Editable copies of the example reviews, and ways to call the product as a user does."""

import shutil
from dataclasses import dataclass
from functools import cache, reduce
from pathlib import Path

import polars as pl
import pytest
import tomlkit
from click.testing import CliRunner

from ratemaking_assets import InputError
from ratemaking_assets.cli import main
from ratemaking_assets.folders.folder import EXAMPLES, find_review
from ratemaking_assets.lines import open_review

ROOT = Path(__file__).parents[2]


def ratemaking(*arguments):
    """Runs the command in this process. An exception other than an exit fails the test."""
    return CliRunner().invoke(main, [str(word) for word in arguments], catch_exceptions=False)


@cache
def example(line):
    """A packaged review, computed once for all tests."""
    return open_review(EXAMPLES / line)


def row(frame, **keys):
    """The one row with these keys."""
    same = [pl.col(key).eq_missing(pl.lit(value)) for key, value in keys.items()]
    [found] = frame.filter(*same).to_dicts()
    return found


@dataclass
class ReviewCopy:
    path: Path

    @classmethod
    def of(cls, line, root, state=None):
        """A copy of the line's example under `root`, without its printed figures."""
        source = find_review(EXAMPLES / line).path
        dated = root / line / source.parent.name
        skipped = shutil.ignore_patterns(source.name, "published")
        shutil.copytree(source.parent, dated, ignore=skipped, dirs_exist_ok=True)
        return cls(shutil.copytree(source, dated / (state or source.name), ignore=skipped))

    def copied(self, root):
        """Another copy under `root`, of a review that shares no table with other states."""
        return ReviewCopy(shutil.copytree(self.path, root.joinpath(*self.path.parts[-3:])))

    def file(self, table):
        shared = self.path.parent / f"{table}.csv"
        return shared if shared.exists() else self.path / shared.name

    def read(self, table):
        """The table's cells, as text."""
        return pl.read_csv(self.file(table), infer_schema=False)

    def write(self, table, contents):
        text = contents if isinstance(contents, str) else contents.write_csv()
        self.file(table).write_text(text, encoding="utf-8")

    def set(self, table, column, value, **keys):
        """Puts a value, or an expression of the text cells, in the rows with these keys."""
        value = (value if isinstance(value, pl.Expr) else pl.lit(value)).cast(pl.String)
        changed = pl.when(self._matching(table, keys)).then(value).otherwise(pl.col(column))
        self.write(table, self.read(table).with_columns(changed.alias(column)))

    def scale(self, table, column, factor, **keys):
        self.set(table, column, pl.col(column).cast(pl.Float64) * factor, **keys)

    def drop(self, table, **keys):
        self.write(table, self.read(table).filter(~self._matching(table, keys)))

    def select(self, name, segment, key, value):
        """Adds a selection, or replaces the one of those keys."""
        rows = self.read("selections")
        cells = [name, segment or None, str(key or "") or None, str(value), "A test."]
        new = pl.DataFrame([cells], schema=rows.schema, orient="row")
        rows = pl.concat([rows, new]).unique(rows.columns[:3], keep="last", maintain_order=True)
        self.write("selections", rows)

    def setting(self, dotted_name, value):
        """Sets a setting; None removes it, or a whole section."""
        file = self.path / "review.toml"
        document = tomlkit.parse(file.read_text(encoding="utf-8")).unwrap()
        *sections, name = dotted_name.split(".")
        section = reduce(lambda table, key: table.setdefault(key, {}), sections, document)
        if value is None:
            del section[name]
        else:
            section[name] = value
        file.write_text(tomlkit.dumps(document), encoding="utf-8")

    def open(self):
        return open_review(self.path)

    def table(self, name="summary"):
        return self.open().table(name)

    def refusal(self, name="summary"):
        """The message with which that table is refused."""
        with pytest.raises(InputError) as refused:
            self.table(name)
        return str(refused.value)

    def _matching(self, table, keys):
        same = pl.all_horizontal(True, *(pl.col(k).eq_missing(str(v)) for k, v in keys.items()))
        assert not self.read(table).filter(same).is_empty(), f"{table} has no row {keys}"
        return same
