"""The project's own promises: true docs, and a public surface that only grows."""

import inspect
import os
import re
from dataclasses import fields
from importlib import import_module

import click
import pytest

import ratemaking_assets
from ratemaking_assets import methods
from ratemaking_assets.cli import main
from ratemaking_assets.cli.commands import check
from ratemaking_assets.filing.reference import reference_page
from ratemaking_assets.lines import get_line, line_names
from ratemaking_assets.notebook.reviews import OpenReview
from support.reviews import ROOT, example

SURFACE = ROOT / "tests" / "released" / "public_surface.txt"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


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


def yaml_modules():
    """The modules that users' copies of our Dagster settings name."""
    files = [ROOT / "workspace.yaml", *(ROOT / "deploy").glob("*.yaml")]
    for file in [*files, *(ROOT / "ratemaking_assets").rglob("*.yaml")]:
        pattern = r"module(?:_name)?: (ratemaking_assets\S+)(?:\s+class: (\w+))?"
        yield from re.findall(pattern, file.read_text(encoding="utf-8"))


def public_surface():
    for module, name in yaml_modules():
        assert hasattr(import_module(module), name or "defs")
        yield f"module {module}: {name or 'defs'}"
    yield f"fields Problem: {' '.join(field.name for field in fields(ratemaking_assets.Problem))}"
    yield f"columns check: {' '.join([*check.TEXTS, *check.FIGURES])}"
    yield from (f"python {name}" for name in ratemaking_assets.__all__)
    for public in ("definitions", "extension"):
        yield f"names {public}: {' '.join(import_module(f'ratemaking_assets.{public}').__all__)}"
    for name, member in vars(OpenReview).items():
        if not name.startswith("_"):
            parameters = [*inspect.signature(member).parameters][1:] if callable(member) else []
            yield f"notebook {name}: {' '.join(parameters)}".rstrip(": ")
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
    current = sorted(set(public_surface()))
    released = names_in(SURFACE.read_text(encoding="utf-8").splitlines())
    assert released - names_in(current) == set(), "Released names must keep working."
    if os.environ.get("RECORD_PUBLIC_SURFACE"):
        SURFACE.write_text("\n".join(current) + "\n", encoding="utf-8")
    else:
        assert names_in(current) - released == set(), "Rerun with RECORD_PUBLIC_SURFACE=1."
