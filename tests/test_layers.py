"""The shape of the source: packages import one way, in no circle, and no folder is a heap."""

import ast
from collections import Counter
from functools import cache
from graphlib import CycleError, TopologicalSorter

import pytest

from ratemaking_assets.lines import line_names
from support.reviews import ROOT

PACKAGE = "ratemaking_assets"
LAYERS = [
    "problems",
    "sql",
    "schemas",
    "methods",
    "folders",
    "readers",
    "settings",
    "formulas",
    "records",
    "rating",
    "graph",
    "checks",
    "lines",
    "extension",
    "analysis",
    "filing",
    "notebook",
    "store",
    "alerts",
    "orchestration",
    "definitions",
    "cli",
    "__main__",
]
MOST_MODULES = 18
LINE_PARTS = {"inputs", "records", "exhibits", "sample"}


@cache
def modules():
    """Each source file by its dotted name in the wheel."""
    found = {}
    for top in (PACKAGE, "schemas", "sql"):
        for file in (ROOT / top).rglob("*.py"):
            parts = file.relative_to(ROOT).with_suffix("").parts
            name = ".".join(parts if top == PACKAGE else (PACKAGE, *parts))
            found[name.removesuffix(".__init__")] = file
    return found


@cache
def imports(module):
    """All that it imports, within functions and for type checking too."""
    found = set()
    for node in ast.walk(ast.parse(modules()[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found.update(name.name for name in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            full = (f"{node.module}.{name.name}" for name in node.names)
            found.update(name if name in modules() else node.module for name in full)
    return found


def layer_of(module):
    return module.split(".")[1] if module.startswith(f"{PACKAGE}.") else None


def test_every_package_has_a_layer():
    assert set(map(layer_of, modules())) - {None} <= set(LAYERS)


def test_imports_point_one_way():
    upward = [
        (module, imported)
        for module in modules()
        for imported in imports(module)
        if layer_of(module) and layer_of(imported)
        if LAYERS.index(layer_of(imported)) > LAYERS.index(layer_of(module))
    ]
    assert upward == []


def test_no_files_import_each_other_in_a_circle():
    # The top package only hands out names, and imports what is behind them when they are used.
    inner = modules().keys() - {PACKAGE}
    try:
        TopologicalSorter({module: imports(module) & inner for module in inner}).prepare()
    except CycleError as error:
        pytest.fail(" is imported by ".join(error.args[1]))


def test_only_orchestration_imports_dagster():
    users = {
        layer_of(module)
        for module in modules()
        if any(name.startswith("dagster") for name in imports(module))
    }
    assert "orchestration" in users
    assert users <= {"orchestration", "definitions"}


def test_no_folder_is_a_heap():
    files = [*modules().values(), *(ROOT / "sql").rglob("*.sql")]
    counts = Counter(file.parent.relative_to(ROOT) for file in files if file.stem != "__init__")
    assert {str(folder): n for folder, n in counts.items() if n > MOST_MODULES} == {}


@pytest.mark.parametrize("line", line_names())
def test_a_line_has_the_common_layout(line):
    assert {f"{PACKAGE}.lines.{line}.{part}" for part in LINE_PARTS} <= modules().keys()
    assert (ROOT / "schemas" / line).is_dir()
    assert (ROOT / "sql" / line / "records").is_dir()


@pytest.mark.parametrize("line", line_names())
def test_only_a_line_imports_its_own_modules(line):
    own = (f"{PACKAGE}.lines.{line}", f"{PACKAGE}.schemas.{line}")
    users = {
        module for module in modules() if any(name.startswith(own) for name in imports(module))
    }
    assert users
    # A line of another package is stored and summed as a rate review, and takes its summary.
    allowed = {f"{PACKAGE}.extension"} if line == "rate_review" else set()
    assert {module for module in users if not module.startswith(own)} == allowed
