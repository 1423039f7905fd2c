"""Charts: axes that hold the data, and bars as long as their figures."""

from xml.etree import ElementTree

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratemaking_assets import InputError
from ratemaking_assets.filing.charts.drawing import Axis
from ratemaking_assets.filing.charts.exhibits import chart_of
from ratemaking_assets.filing.charts.svg import chart_svg
from ratemaking_assets.filing.charts.waterfall import draw_waterfall
from ratemaking_assets.filing.listings import listing_of
from support.reviews import example

MOVES = {"Owners": [("Old", 0.071), ("#trend *x*", -0.1), ("Excess", 0.0), ("New", -0.029)]}


def shapes(name, kind, line="homeowners"):
    listing = listing_of(example(line), name)
    _, drawings = chart_of(listing, listing.chart, 500)
    return [shape[1:] for drawing in drawings for shape in drawing.shapes if shape[0] == kind]


@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=5), st.booleans())
def test_an_axis_holds_its_values_and_tells_its_ticks_apart(values, percent):
    axis = Axis.over(values, 0, 100)
    assert all(-0.01 <= axis.at(value) <= 100.01 for value in values)
    labels = [label for _, label in axis.labels(percent=percent)]
    assert 2 <= len(set(labels)) == len(labels) <= 7


def test_bars_are_in_proportion_and_leave_out_the_total():
    table = example("homeowners").table("excess_wind_water_losses")
    ratios = table.drop_nulls("year")["wind_water_ratio"]
    heights = [height for _, _, _, height, _ in shapes("excess_wind_water_losses", "box")]
    assert [height / max(heights) for height in heights] == pytest.approx(ratios / ratios.max())


def test_the_sensitivity_chart_shows_both_effects_and_sets_steps_apart(homeowners):
    homeowners.select("filed_change", "owners", None, 0.04)
    homeowners.select("tail_factor", "tenants", None, 1)
    picture = ElementTree.fromstring(chart_svg(homeowners.open(), "sensitivity"))
    texts = " | ".join(text.text for text in picture.findall(".//{*}text"))
    departures, steps = texts.split("Against one step less, as a test")
    assert "or the default | Filed change · Owners | 0.00% | -2.97%" in departures
    assert "Tail factor · Tenants" in steps
    assert "Relative factor" not in texts


def test_a_long_title_of_a_panel_is_whole():
    texts = [text for _, _, text, *_ in shapes("trend_curves", "text", "personal_auto")]
    assert "First party benefits total limits · Pure premium" in " ".join(texts)


def test_a_waterfall_labels_each_move(tmp_path):
    draw_waterfall("Old to <new>", MOVES, tmp_path / "moves.pdf")
    text = " ".join(pypdf.PdfReader(tmp_path / "moves.pdf").pages[0].extract_text().split())
    assert text.startswith("Old to <new>")
    assert "+7.10% Old -10.00% #trend *x* 0.00% Excess -2.90% New" in text


@pytest.mark.parametrize(("name", "start"), [("moves.PNG", b"\x89PNG"), ("moves.svg", b"<svg")])
def test_a_waterfall_takes_the_format_of_its_file(tmp_path, name, start):
    draw_waterfall("Moves", MOVES, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_waterfall_refuses_another_format(tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.svg, \.pdf"):
        draw_waterfall("Moves", MOVES, tmp_path / "moves.gif")


def test_the_picture_for_a_screen_has_the_shapes_of_the_page():
    review, name = example("homeowners"), "excess_wind_water_losses"
    picture = ElementTree.fromstring(chart_svg(review, name))
    _, *bars = (float(of.get("height").rstrip("%")) for of in picture.findall(".//{*}rect"))
    assert bars == pytest.approx([height for *_, height, _ in shapes(name, "box")], abs=0.051)
    assert chart_svg(review, "lae_ratios") is None
