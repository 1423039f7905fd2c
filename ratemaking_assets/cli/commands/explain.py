"""`ratemaking explain`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, check_exhibit

ROWS_SHOWN = 20


@click.command("explain")
@click.argument("folder", type=FOLDER)
@click.argument("exhibit")
@click.argument("keys", nargs=-1, metavar="[KEY]...")
@click.option(
    "--depth",
    type=click.IntRange(min=0),
    help="Follow only this many steps upstream.  [default: down to the input files]",
)
@click.option("--all", "all_rows", is_flag=True, help="Show every related row of a long table.")
def command(
    folder: Path, exhibit: str, keys: tuple[str, ...], depth: int | None, all_rows: bool
) -> None:
    """Show how a figure came about.

    Prints the exhibit's formula and row, then the related rows of each table upstream, down to
    the input files, settings and selections. A KEY is a value of one of the exhibit's key
    columns, or COLUMN=VALUE. To open a total row, explain it with the key `total`.

    \b
    Why is owners territory 04 at $240.01?
      ratemaking explain reviews/homeowners/2014-09-30/PA filed_loss_costs owners 04
    """
    from ratemaking_assets.analysis.explanation import explain
    from ratemaking_assets.cli.explanation_text import explanation_lines
    from ratemaking_assets.lines import open_review

    review = open_review(folder)
    check_exhibit(exhibit, review.line)
    links = [
        link for link in explain(review, exhibit, keys) if depth is None or link.depth <= depth
    ]
    click.echo("\n".join(explanation_lines(review, links, None if all_rows else ROWS_SHOWN)))
