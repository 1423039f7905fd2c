"""The project's own promises: one-way imports, true docs, and a public surface that only grows."""

import ast
import inspect
import os
import re
from importlib import import_module

import click
import pytest

import ratemaking_assets
from ratemaking_assets import methods
from ratemaking_assets.cli import main
from ratemaking_assets.filing.reference import reference_page
from ratemaking_assets.lines import get_line, line_names
from support.reviews import ROOT, example

SURFACE = ROOT / "tests" / "released" / "public_surface.txt"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def imports(folder):
    for file in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                yield from ((file, f"{node.module}.{name.name}") for name in node.names)
            elif isinstance(node, ast.Import):
                yield from ((file, name.name) for name in node.names)


@pytest.mark.parametrize("line", line_names())
def test_a_line_imports_no_other_and_no_printed_figure(line):
    banned = {*line_names(), "published"} - {line}
    found = imports(ROOT / "ratemaking_assets" / "lines" / line)
    assert [(file.name, name) for file, name in found if banned & set(name.split("."))] == []


@pytest.mark.parametrize("line", line_names())
def test_the_reference_is_current(line):
    page = (ROOT / "docs" / "reference" / f"{line}.md").read_text(encoding="utf-8")
    assert page == reference_page(get_line(line)), "Run `make docs`."


def test_links_in_the_docs_lead_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!\w+:)([^)#]+)", page.read_text(encoding="utf-8"))
    ]
    assert links
    assert [(page.name, to) for page, to in links if not (page.parent / to).exists()] == []


def test_the_notebook_example_runs():
    page = (ROOT / "docs" / "contributing" / "architecture.md").read_text(encoding="utf-8")
    names = {}
    exec(re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)[-1], names)
    assert names["factors"]["to_ultimate"].item() == 2.0


def public_surface():
    yield from (f"python {name}" for name in ratemaking_assets.__all__)
    for public in methods.__all__:
        module = import_module(f"{methods.__name__}.{public}")
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and not name.startswith("_"):
                parameters = " ".join(inspect.signature(function).parameters)
                yield f"method {public}.{name}: {parameters}"
    context = click.Context(main)
    for name in main.list_commands(context):
        words = [option for each in main.get_command(context, name).params for option in each.opts]
        yield f"command {name}: {' '.join(words)}"
    for line in map(get_line, line_names()):
        yield f"selections {line.name}: {' '.join(line.selections)}"
        settings = [name for name, _ in example(line.name).settings.walk()]
        yield f"settings {line.name}: {' '.join(settings)}"
        for name, node in line.nodes.items():
            yield f"asset {line.name}/{name}: {' '.join(node.schema.names())}"


def names_in(lines):
    parts = (line.partition(": ") for line in lines)
    return {(thing, name) for thing, _, names in parts for name in ["", *names.split()]}


def test_the_public_surface_only_grows():
    current = sorted(public_surface())
    released = names_in(SURFACE.read_text(encoding="utf-8").splitlines())
    assert released - names_in(current) == set(), "Released names must keep working."
    if os.environ.get("RECORD_PUBLIC_SURFACE"):
        SURFACE.write_text("\n".join(current) + "\n", encoding="utf-8")
    else:
        assert names_in(current) - released == set(), "Rerun with RECORD_PUBLIC_SURFACE=1."
