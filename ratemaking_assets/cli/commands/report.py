"""`ratemaking report`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, OUT_DIR


@click.command("report")
@click.argument("folder", type=FOLDER)
@click.option("--out", type=OUT_DIR, required=True, help="The folder to write the files in.")
@click.option(
    "--edition",
    type=click.Choice(["working", "filing"], case_sensitive=False),
    default="working",
    show_default=True,
    help="The filing edition is the regulator's: it has no warnings or file names.",
)
@click.option("--values", is_flag=True, help="Write the workbook without formulas.")
def command(folder: Path, out: Path, edition: str, values: bool) -> None:
    """Write a review's filing package: a PDF and a workbook.

    FOLDER is one review's folder, or any folder above for a package of each review below it. The
    files are named <state>-<line>-<review date>, with -filing added for the filing edition, and
    replace earlier ones of that name. Their paths are printed. Nothing is stored.

    \b
    Example:
      ratemaking report reviews/homeowners/2014-09-30/PA --out filing
    """
    from ratemaking_assets.filing.package import write_package
    from ratemaking_assets.folders.folder import find_reviews
    from ratemaking_assets.lines import open_review
    from ratemaking_assets.problems import InputError, Problem

    problems: list[Problem] = []
    for found in find_reviews(folder):
        try:
            for file in write_package(open_review(found.path), out, edition, values=values):
                click.echo(file)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
