"""Arguments and options that several commands take."""

from collections.abc import Collection
from pathlib import Path

import click

from ratemaking_assets.problems import suggestion

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
OUT_DIR = click.Path(file_okay=False, path_type=Path)

format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    show_default=True,
    help="A table to read, or plain numbers for another program.",
)


def check_exhibit(name: str, tables: Collection[str]) -> None:
    """An exhibit that the line lacks is a wrong call, not bad data."""
    if name not in tables:
        message = f"the line has no {name}. {suggestion(name, tables)}"
        raise click.BadParameter(message, param_hint="EXHIBIT")
