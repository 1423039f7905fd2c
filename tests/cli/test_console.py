"""Consoles that lack characters, and Pythons that Dagster lacks."""

import io
import sys

import pytest

from ratemaking_assets.cli import main
from ratemaking_assets.folders.folder import EXAMPLES
from support.reviews import ratemaking


def printed(monkeypatch, encoding, *arguments):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    main.main([str(word) for word in arguments], standalone_mode=False)
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(("encoding", "times"), [("cp1252", "×"), ("cp437", "x")])
def test_signs_get_a_plain_spelling(monkeypatch, encoding, times):
    arguments = "explain", EXAMPLES / "homeowners", "filed_loss_costs", "owners", "04"
    assert f"207.08 {times} (1 + 0.159) -> 240.01" in printed(monkeypatch, encoding, *arguments)


def test_other_characters_keep_their_codes(monkeypatch, homeowners):
    homeowners.set("selections", "reason", "Łódź")
    assert "\\u0141ód\\u017a" in printed(
        monkeypatch, "cp1252", "preview", homeowners.path, "selections"
    )


def test_a_later_python_is_told_which_ones_work(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 15, 0))
    result = ratemaking("--version")
    assert (result.exit_code, "needs Python 3.11 to 3.14" in result.output) == (1, True)
