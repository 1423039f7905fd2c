"""Files past the limits of size are refused. benchmarks/oversize.py shows at what cost."""

import zipfile

import polars as pl
import pytest

from ratemaking_assets.readers import limits
from support.reading import refusal, save, save_workbook


def with_part(folder, name, change):
    """A small workbook with one of its parts changed."""
    source = save_workbook(folder / "source.xlsx", {"Sheet": [["segment"], ["a"]]})
    file = folder / "figures.xlsx"
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if name in part else old.read(part))
    return file


@pytest.mark.parametrize(
    ("limit", "text", "message"),
    [
        ("TABLE_BYTES", "segment\n" + "a\n" * 50, "more than 40 bytes"),
        ("TABLE_ROWS", "segment\n" + "a\n" * 41, "more than 40 rows"),
        ("COLUMNS", "segment" + "," * 40, "more than 40 columns"),
        ("LINE_LENGTH", "segment\n" + "a" * 41, "more than 40 characters on one line"),
        ("CELL_LENGTH", "segment\n" + "a" * 41, "is longer than 40 characters"),
    ],
)
def test_text_past_a_limit(tmp_path, monkeypatch, limit, text, message):
    monkeypatch.setattr(limits, limit, 40)
    assert message in refusal(save(tmp_path, text))


def test_a_zip_bomb(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    file = with_part(tmp_path, "sheet1", lambda part: part + b" " * 1_000_000)
    assert "more than 100,000 bytes when unpacked" in refusal(file)


def test_a_row_far_down_a_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "GRID_CELLS", 1000)
    file = with_part(tmp_path, "sheet1", lambda part: part.replace(b'r="2"', b'r="2000000000"'))
    assert "more than 1,000 cells" in refusal(file)


@pytest.mark.parametrize("part", ["sheet1", "sharedStrings", "xl/workbook.xml"])
def test_a_workbook_that_declares_entities(tmp_path, part):
    doctype = b'?>\n<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa">]>'
    file = with_part(tmp_path, part, lambda text: text.replace(b"?>", doctype, 1))
    assert "damaged" in refusal(file)


def test_a_small_parquet_file_of_many_rows(tmp_path):
    frame = pl.select(segment=pl.repeat("a", limits.TABLE_ROWS + 1))
    frame.write_parquet(tmp_path / "figures.parquet")
    assert "more than 200,000 rows" in refusal(tmp_path / "figures.parquet")


def test_a_small_parquet_file_of_one_long_text_repeated(tmp_path):
    frame = pl.select(segment=pl.repeat("a" * 200_000, 1000, dtype=pl.Categorical))
    frame.write_parquet(tmp_path / "figures.parquet")
    assert "bytes of text when unpacked" in refusal(tmp_path / "figures.parquet")
