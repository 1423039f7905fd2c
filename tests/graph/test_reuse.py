"""A what-if recomputes only what it touches, and gives what a fresh review gives."""

import os
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from ratemaking_assets.graph.polars_options import NO_PARTITION, polars_options
from support.reviews import example

WANTED = ["summary", "filed_loss_costs", "water_backup_indications"]


def recomputed(base, other):
    names = [
        name
        for name in base.line.upstream(WANTED)
        if name in base.line.exhibits and base.step(name)
    ]
    return {name for name in names if not other.has_computed([name])}


def test_a_setting_reaches_only_the_steps_that_read_it(homeowners):
    base = example("homeowners")
    base.tables(WANTED)
    homeowners.setting("credibility.territory_standard", 90_000)
    other = base.replacing(settings=homeowners.open().settings)
    assert recomputed(base, other) == {"relativities", "filed_loss_costs"}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("rounding", "none"),
        ("policy_months", 6),  # read through a property
        ("experience.year_weights", [0, 0.1, 0.2, 0.3, 0.4]),  # and through a method
        ("development.average", {"tenants": "volume"}),
        ("excess.cap_multiple", 2),
        ("water_backup.maximum_change", 0.1),
    ],
)
@pytest.mark.parametrize("check_exhibits", [True, False])
def test_a_what_if_gives_what_the_edited_folder_gives(homeowners, name, value, check_exhibits):
    base = example("homeowners")
    before = base.tables(WANTED)
    homeowners.setting(name, value)
    fresh = homeowners.open()
    other = base.replacing(settings=fresh.settings, check_exhibits=check_exhibits)
    tables = other.tables(WANTED)
    assert all(tables[table].equals(fresh.table(table)) for table in WANTED)
    assert not all(tables[table].equals(before[table]) for table in WANTED)


def test_an_optional_section_that_is_removed_is_noticed(homeowners):
    base = example("homeowners")
    base.tables(WANTED)
    homeowners.setting("water_backup", None)
    other = base.replacing(settings=homeowners.open().settings)
    assert recomputed(base, other) == {"water_backup_loss_costs", "water_backup_indications"}


def test_polars_options_hold_until_the_last_thread_leaves(monkeypatch):
    monkeypatch.delenv(NO_PARTITION, raising=False)
    entered, first_left = Event(), Event()

    def second():
        with polars_options():
            entered.set()
            first_left.wait(10)
            return os.environ.get(NO_PARTITION)

    with ThreadPoolExecutor(1) as pool:
        with polars_options():
            seen = pool.submit(second)
            entered.wait(10)
        first_left.set()
    assert (seen.result(), os.environ.get(NO_PARTITION)) == ("1", None)
