"""Arguments and options that several commands take."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ratemaking_assets.problems import suggestion

if TYPE_CHECKING:
    from ratemaking_assets.graph import Line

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


def check_exhibit(name: str, line: "Line") -> None:
    """An exhibit that the line lacks is a wrong call, not bad data."""
    if name in line.records:
        message = f"{name} stay in their files. See record_reconciliation or rejected_records."
    elif name not in line.nodes:
        message = f"{line.name} has no {name}. {suggestion(name, line.nodes)}"
    else:
        return
    raise click.BadParameter(message, param_hint="EXHIBIT")
