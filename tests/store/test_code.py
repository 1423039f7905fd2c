"""A table's code version follows its own code, and the fingerprint follows all of it."""

import pytest

from ratemaking_assets.lines import get_line
from ratemaking_assets.store import code

HOMEOWNERS = "ratemaking_assets/lines/homeowners/exhibits"
TABLES = ["triangles", "lae_factors", "filed_loss_costs", "record_reconciliation"]


@pytest.mark.parametrize(
    ("edited", "changed"),
    [
        (f"{HOMEOWNERS}/territories.py", ["filed_loss_costs"]),
        ("ratemaking_assets/methods/rounding.py", TABLES),
        ("ratemaking_assets/sql/homeowners/", ["triangles", "record_reconciliation"]),
        ("ratemaking_assets/cli/commands/run.py", []),
    ],
)
def test_an_edit_changes_the_versions_of_the_tables_that_use_it(monkeypatch, edited, changed):
    line, files = get_line("homeowners"), dict(code.source_files("homeowners"))
    before = {table: code.code_version(line, table) for table in TABLES}
    fingerprint = code.code_fingerprint("homeowners")
    name = next(name for name in files if name.startswith(edited) and "__init__" not in name)
    files[name] += b"\n"
    monkeypatch.setattr(code, "source_files", lambda kind: files)
    monkeypatch.setattr(code, "code_fingerprint", code.code_fingerprint.__wrapped__)
    assert [table for table in TABLES if code.code_version(line, table) != before[table]] == changed
    assert code.code_fingerprint("homeowners") != fingerprint
