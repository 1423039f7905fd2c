"""Numbers, dates, codes and names as people write them."""

from datetime import date

import pytest

from support.reading import read, refusal, save


def column_file(folder, column, texts, delimiter=","):
    rows = [f"segment{delimiter}{column}", *(f'owners{delimiter}"{text}"' for text in texts)]
    return save(folder, "\n".join(rows))


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        ("losses", "$1,234.50", 1234.5),
        ("losses", "(1,234)", -1234),
        ("losses", " $ (1,234.50) ", -1234.5),
        ("losses", "-$5", -5),
        ("losses", "−1,234", -1234),
        ("losses", "1234-", -1234),
        ("losses", " $-   ", 0),
        ("losses", "1.234", 1.234),
        ("losses", "1\xa0234\xa0567.5", 1234567.5),
        ("losses", "1.7619E+10", 17_619_000_000),
        ("losses", "\uff11\uff12", 12),
        ("losses", "  ", None),
        ("change", "7.1%", 0.071),
        ("change", "+7.1 %", 0.071),
        ("change", "(2.5%)", -0.025),
        ("change", ".5", 0.5),
        ("claims", "12.0", 12),
        ("claims", "5,000", 5000),
        ("effective_date", "9/30/2014", date(2014, 9, 30)),
        ("effective_date", "9/30/14", date(2014, 9, 30)),
        ("effective_date", "7/1/1998", date(1998, 7, 1)),
        ("effective_date", "2014/9/30", date(2014, 9, 30)),
        ("effective_date", "2014-09-30 00:00:00", date(2014, 9, 30)),
        ("effective_date", "9/30/2014 12:00 AM", date(2014, 9, 30)),
        ("effective_date", "30-Sep-14", date(2014, 9, 30)),
        ("effective_date", "30SEP2014", date(2014, 9, 30)),
        ("effective_date", "September 30, 2014", date(2014, 9, 30)),
        ("effective_date", "20140930", date(2014, 9, 30)),
        ("effective_date", "41912", date(2014, 9, 30)),
        ("territory", "4", "04"),
        ("territory", "4.0", "04"),
        ("territory", "'04", "04"),
        ("territory", '=""04""', "04"),
        ("territory", "101", "101"),
        ("limit", "15 / 30", "15/30"),
        ("limit", "$35,000", "35000"),
        ("is_new", "Yes", True),
        ("reason", " Zone 1 ", "Zone 1"),
    ],
)
def test_a_value_is_read(tmp_path, column, text, value):
    assert read(column_file(tmp_path, column, [text]))[column].to_list() == [value]


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("losses", "#REF!", "a spreadsheet error"),
        ("reason", "#N/A", "a spreadsheet error"),
        ("losses", "#######", "a spreadsheet error"),
        ("losses", "inf", "not a number"),
        ("losses", "NaN", "not a number"),
        ("losses", "1e999", "likely size"),
        ("losses", "-", "0 for zero"),
        ("losses", "12K", "not a number"),
        ("losses", "12²", "not a number"),
        ("losses", "1_000", "not a number"),
        ("losses", "(12", "not a number"),
        ("losses", "(-12)", "not a number"),
        ("losses", "12,34", "is not a thousands separator"),
        ("losses", "5%", "a percentage"),
        ("factor", "1,050", "is not a thousands separator"),
        ("factor", "$1.05", "in dollars"),
        ("claims", "1.5", "not a whole number"),
        ("effective_date", "01/02/2024", "2024-01-02 or 2024-02-01"),
        ("effective_date", "2014-02-30", "not a date"),
        ("effective_date", "14/09/30", "not a date"),
        ("effective_date", "14-09-30", "not a date"),
        ("effective_date", "Sep-14", "not a date"),
        ("effective_date", "2014", "not a date"),
        ("limit", "20-Oct", "Excel makes"),
        ("limit", "Oct-20", "Excel makes"),
        ("limit", "10/20/2024", "Excel makes"),
        ("reason", "1.23457E+11", "Excel has rounded"),
        ("territory", "Total", "counted twice"),
        ("is_new", "maybe", "neither yes nor no"),
    ],
)
def test_a_value_is_refused_with_its_place(tmp_path, column, text, cause):
    message = refusal(column_file(tmp_path, column, [text]))
    assert f"figures.csv, row 2, column {column}: {text!r}" in message
    assert cause in message


@pytest.mark.parametrize(
    ("delimiter", "column", "texts", "values"),
    [
        (";", "losses", ["1.234", "12,5", "0,5"], [1234, 12.5, 0.5]),
        (";", "losses", ["1,234", "12,5", "1.234,5"], [1.234, 12.5, 1234.5]),
        (";", "losses", ["1,234", "12.5", "0.5"], [1234, 12.5, 0.5]),
        (";", "factor", ["1,050"], [1.05]),
        ("\t", "losses", ["1,234", "5,678"], [1234, 5678]),
        ("\t", "factor", ["1.050"], [1.05]),
    ],
)
def test_the_file_shows_its_decimal_mark(tmp_path, delimiter, column, texts, values):
    assert read(column_file(tmp_path, column, texts, delimiter))[column].to_list() == values


@pytest.mark.parametrize(
    ("delimiter", "texts"),
    [(";", ["1.234"]), (";", ["1,234"]), ("\t", ["1.234"]), ("\t", ["1,234", "12,34"])],
)
def test_a_mark_that_nothing_settles_is_refused(tmp_path, delimiter, texts):
    assert "is ambiguous" in refusal(column_file(tmp_path, "losses", texts, delimiter))


def test_two_decimal_marks_in_one_file_are_refused(tmp_path):
    message = refusal(column_file(tmp_path, "losses", ["1,5", "2,5", "3.5"], ";"))
    assert "row 4, column losses: '3.5' has a decimal point" in message


@pytest.mark.parametrize(
    ("texts", "first"),
    [
        (["01/02/2024", "3/31/2024"], date(2024, 1, 2)),
        (["01/02/2024", "31/03/2024", "30/06/2024"], date(2024, 2, 1)),
        (["3/10/2024", "7/1/2024"], date(2024, 3, 10)),
    ],
)
def test_the_file_shows_its_order_of_day_and_month(tmp_path, texts, first):
    assert read(column_file(tmp_path, "effective_date", texts))["effective_date"][0] == first


def test_one_slip_does_not_turn_the_other_dates_around(tmp_path):
    file = column_file(tmp_path, "effective_date", ["7/1/2015", "10/1/2016", "13/1/2017"])
    assert "row 4, column effective_date: '13/1/2017' does not have the month first" in refusal(
        file
    )


def test_names_are_read_in_any_case_and_spacing(tmp_path):
    rows = "Basic Group 1,1\n BASIC-GROUP-1 ,2\nBasicGroup 1,3\nBasic Group I,4\n"
    file = save(tmp_path, f"Segment,Losses\n{rows}")
    assert set(read(file)["segment"]) == {"basic_group_1"}
