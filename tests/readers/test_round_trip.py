"""Any table, saved in any of the ways that users save one, reads back as it was."""

import csv
import io
from contextlib import suppress
from datetime import date
from decimal import Decimal

import polars as pl
from hypothesis import example, given, settings
from hypothesis import strategies as st
from polars.testing import assert_frame_equal

from ratemaking_assets import InputError
from ratemaking_assets.readers.record_files import ROW, write_tidy
from support.reading import Figures, read, save, save_workbook


def decimals(low, high, places):
    return st.decimals(low, high, places=places).map(lambda number: number + 0)


VALUES = {
    "territory": st.integers(0, 120).map("{:02}".format),
    "limit": st.sampled_from(["15/30", "10/20", "35000", "OA"]),
    "effective_date": st.dates(date(1950, 1, 1), date(2049, 12, 31)),
    "claims": st.integers(0, 10**7),
    "losses": decimals(-(10**10), 10**10, 2)
    | decimals(0, 999, 3)
    | st.integers(0, 9999).map(Decimal),
    "factor": decimals(0, 20, 3),
    "change": decimals(-1, 1, 3),
    "is_new": st.booleans(),
    "reason": st.from_regex(r"[A-Z][a-z]{0,5}([,;'\" ] ?[a-z]é?){0,4}", fullmatch=True),
}
SEGMENTS = st.sampled_from(["owners", "basic_group_1", "bodily_injury"])
TABLES = st.lists(
    st.fixed_dictionaries({"segment": SEGMENTS, **{k: st.none() | v for k, v in VALUES.items()}}),
    min_size=1,
    max_size=8,
)
STYLES = st.fixed_dictionaries(
    {
        "delimiter": st.sampled_from(",;\t"),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "decimal_comma": st.booleans(),
        "dressed": st.booleans(),
        "date": st.sampled_from(["%Y-%m-%d", "%m/%d/%Y", "%d-%b-%y", "%d.%m.%Y"]),
        "titled": st.booleans(),
        "columns": st.permutations(Figures.names()),
    }
)
# Enough to show a file's decimal mark, and its order of day and month.
WITNESSES = [
    {
        **dict.fromkeys(VALUES),
        "segment": "owners",
        "factor": Decimal(f"0.{n}"),
        "effective_date": day,
    }
    for n, day in ((5, date(2014, 9, 30)), (7, date(2014, 12, 31)))
]


def frame_of(rows):
    plain = [{k: float(v) if isinstance(v, Decimal) else v for k, v in row.items()} for row in rows]
    return pl.DataFrame(plain, schema=Figures.polars_schema())


def written(name, value, style):
    if value is None or name in ("limit", "reason", "is_new"):
        return "" if value is None else str(value)
    if name == "effective_date":
        return value.strftime(style["date"])
    if name in ("segment", "territory"):
        loose = value.replace("_", " ").title() if name == "segment" else str(int(value))
        return loose if style["dressed"] else value
    text = f"{Decimal(value):f}"
    if style["dressed"] and name == "change":
        text = f"{value.scaleb(2):+f}%".replace("-", "−" if "utf" in style["encoding"] else "-")
    elif style["dressed"]:
        text = f"{'$' * (name == 'losses')}{abs(value):,}"
        text = f"({text})" if value < 0 else text
    is_european = style["decimal_comma"] and style["delimiter"] == ";"
    return text.translate(str.maketrans(".,", ",.")) if is_european else text


def text_file(folder, rows, style):
    lines = [["A synthetic table"], []] if style["titled"] else []
    lines.append([name.replace("_", " ").upper() for name in style["columns"]])
    lines += [[written(name, row[name], style) for name in style["columns"]] for row in rows]
    csv.writer(text := io.StringIO(), delimiter=style["delimiter"]).writerows(lines)
    return save(folder, text.getvalue().encode(style["encoding"]))


@settings(max_examples=100)
@given(TABLES, STYLES)
def test_text_reads_back_as_a_table_and_as_records(tmp_path, rows, style):
    rows = [*rows, *WITNESSES]
    file = text_file(tmp_path, rows, style)
    assert_frame_equal(read(file), frame_of(rows), check_exact=True)
    write_tidy(file, "figures", Figures, tmp_path / "tidy.parquet")
    records = pl.read_parquet(tmp_path / "tidy.parquet")
    assert_frame_equal(records.drop(ROW), frame_of(rows), check_exact=True)
    assert records[ROW][0] == (4 if style["titled"] else 2)


@settings(max_examples=100)
@given(TABLES, STYLES.filter(lambda style: style["date"] != "%d.%m.%Y"))
def test_without_witnesses_a_file_is_read_rightly_or_called_ambiguous(tmp_path, rows, style):
    try:
        frame = read(text_file(tmp_path, rows, style))
    except InputError as error:
        assert all("ambiguous" in fault.cause for fault in error.problems)  # noqa: PT017
    else:
        assert_frame_equal(frame, frame_of(rows), check_exact=True)


@given(TABLES)
def test_workbooks_and_parquet_read_back(tmp_path, rows):
    frame = frame_of(rows)
    frame.write_parquet(parquet := tmp_path / "figures.parquet")
    book = save_workbook(tmp_path / "figures.xlsx", {"Sheet": [frame.columns, *frame.rows()]})
    for file in (parquet, book):
        assert_frame_equal(read(file), frame, check_exact=True)


@settings(max_examples=150)
@given(st.binary(max_size=60) | st.text("0123456789.,;-+%$()e/\"'\n\t aé", max_size=60))
@example("a,0,0,1/1/0000,99999999999999999999,1e-999,.,%,,")
def test_any_content_is_read_or_refused_without_a_crash(tmp_path, content):
    header = ",".join(Figures.names()) + "\n"
    body = content if isinstance(content, bytes) else content.encode()
    quoted = ",".join(['"' + body.decode("latin-1").replace('"', "") + '"'] * len(Figures.names()))
    for text in (body, header.encode() + body, header + quoted):
        with suppress(InputError):
            assert read(save(tmp_path, text)).schema == Figures.polars_schema()
