"""`ratemaking explain`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, check_exhibit


@click.command("explain")
@click.argument("folder", type=FOLDER)
@click.argument("exhibit")
@click.argument("keys", nargs=-1, metavar="[KEY]...")
@click.option("--column", help="Explain this figure of the row only.")
@click.option(
    "--depth",
    type=click.IntRange(min=0),
    help="Work out every step within this many exhibits upstream.  [default: the nearest steps]",
)
@click.option("--all", "every_step", is_flag=True, help="Work out every step, down to the inputs.")
def command(
    folder: Path,
    exhibit: str,
    keys: tuple[str, ...],
    column: str | None,
    depth: int | None,
    every_step: bool,
) -> None:
    """Show how a figure came about.

    Works out each formula of the row in its figures, then those of the cells that they read, and
    lists the input rows, selections and settings that the figure depends on. A KEY is a value of
    one of the exhibit's key columns, or COLUMN=VALUE. A total row has the key `total`.

    \b
    Why is owners territory 04 at $240.01?
      ratemaking explain reviews/homeowners/2014-09-30/PA filed_loss_costs owners 04
    """
    from ratemaking_assets.analysis.explanation_text import explain
    from ratemaking_assets.lines import open_review

    review = open_review(folder)
    check_exhibit(exhibit, review.line)
    click.echo(str(explain(review, exhibit, keys, column, depth, every_step=every_step)).rstrip())
