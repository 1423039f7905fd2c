"""Installs the package that the guide to adding a line shows, and uses it."""

import re
import sys
import tomllib

import pytest

from ratemaking_assets import extension, lines
from ratemaking_assets.store import Snapshot, code
from support.reviews import ROOT, ReviewCopy, ratemaking

GUIDE = (ROOT / "docs" / "contributing" / "adding_a_line.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r"^`(\S+)`\n\n```\w+\n(.*?)^```", GUIDE, re.MULTILINE | re.DOTALL))


def forget():
    sys.modules.pop("burning_cost", None)
    for cached in (lines._registered, code.code_fingerprint, code.source_files):
        cached.cache_clear()


@pytest.fixture
def source(tmp_path, monkeypatch):
    """The module and its metadata, laid out as an installer leaves them."""
    project = tomllib.loads(FILES["pyproject.toml"])["project"]
    metadata = tmp_path / "site" / "burning_cost-1.0.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    [(group, points)] = project["entry-points"].items()
    entries = "".join(f"{name} = {target}\n" for name, target in points.items())
    (metadata / "entry_points.txt").write_text(f"[{group}]\n{entries}")
    module = metadata.parent / "burning_cost.py"
    module.write_text(FILES["burning_cost.py"])
    monkeypatch.syspath_prepend(metadata.parent)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    forget()
    yield module
    forget()


@pytest.fixture
def review(source, tmp_path):
    arguments = "marine", "2025-12-31", "TX", "--kind", "burning_cost", "--root", tmp_path
    assert ratemaking("new", *arguments).exit_code == 0
    review = ReviewCopy(tmp_path / "marine" / "2025-12-31" / "TX")
    review.setting("effective_date", "2026-07-01")
    review.setting("target_loss_ratio", 0.6)
    review.write("experience", "segment,year,premium,losses\nhull,2024,100,80\nhull,2025,200,118\n")
    return review


def test_a_registered_line_gives_a_filing(review, tmp_path):
    review.select("filed_change", "hull", "", 0.08)
    assert review.table()["indicated_change"].to_list() == pytest.approx([0.1, 0.1])
    assert review.table("sensitivity")["filed_move"].item() == pytest.approx(-0.02)
    assert ratemaking("report", review.path, "--out", tmp_path / "out").exit_code == 0
    assert {file.suffix for file in (tmp_path / "out").iterdir()} == {".pdf", ".xlsx"}


def test_its_source_is_part_of_the_fingerprint(review, source):
    def fingerprint():
        forget()
        return Snapshot.of(review.open().folder).fingerprint

    before = fingerprint()
    assert fingerprint() == before
    source.write_text(source.read_text().replace('ratio") - 1', 'ratio") - 0.99'))
    assert fingerprint() != before


def test_a_broken_package_is_named(review, source):
    source.write_text("import no_such_module")
    forget()
    result = ratemaking("preview", review.path)
    assert result.exit_code == 1
    assert "burning_cost cannot be loaded from burning_cost:LINE" in result.output


def test_the_guide_lists_every_name():
    assert [name for name in extension.__all__ if f"`{name}" not in GUIDE] == []
