"""`ratemaking portfolio`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option


@click.command("portfolio")
@click.argument("folder", type=FOLDER, required=False)
@click.option("--state", "states", multiple=True, metavar="STATE", help="Only this state, as PA.")
@click.option("--line", "lines", multiple=True, metavar="LINE", help="Only this line.")
@click.option(
    "--review-date", "dates", multiple=True, metavar="DATE", help="Only this quarter's reviews."
)
@format_option
def command(
    folder: Path | None,
    states: tuple[str, ...],
    lines: tuple[str, ...],
    dates: tuple[str, ...],
    output_format: str,
) -> None:
    """Show every stored review's changes and warnings, beside the prior review's changes.

    The figures come from the store, and nothing is computed. The status says whether a review's
    files under FOLDER have changed since its last run. By default FOLDER is ./reviews, or else
    the folder that each review was last run from.

    \b
    Examples:
      ratemaking portfolio
      ratemaking portfolio --review-date 2014-09-30 --format csv
    """
    import polars as pl

    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.cli.running import filters
    from ratemaking_assets.folders.folder import EXAMPLES
    from ratemaking_assets.folders.survey import Survey, reviews_root
    from ratemaking_assets.lines import get_line
    from ratemaking_assets.store import Store, StoreError
    from ratemaking_assets.store.portfolio import Portfolio, portfolio

    store, root = Store(), folder or reviews_root()
    # The packaged examples are no part of a user's portfolio unless they were run.
    is_own = folder or root != EXAMPLES.absolute()
    survey = Survey.of(root, get_line) if is_own else Survey([], {}, {})
    if not (versions := store.reviews()):
        raise StoreError(f"nothing is stored at {store.location}. Start with `ratemaking run`.")
    frame = portfolio(store, versions, survey.folders)
    for key, values in filters(states, lines, dates, frame["line"]).items():
        if key == "line":
            values |= {stored.line for stored in versions if stored.kind in values}
            values |= {found.line for found in survey.folders if found.kind in values}
        frame = frame.filter(pl.col(key).is_in(list(values)))
    for problem in survey.problems:
        click.echo(f"Warning: {problem}", err=True)
    if frame.is_empty():
        raise click.ClickException("no review passes the filters.")
    if output_format != "table":
        print_table(frame, output_format, Portfolio)
        return
    print_table(frame.drop("warnings"), output_format, Portfolio)
    for row in frame.filter(pl.col("open_warnings") > 0).iter_rows(named=True):
        click.echo(f"\nWarnings of {row['state']} {row['line']} {row['review_date']}:")
        click.echo("\n".join(f"  {text}" for text in row["warnings"].splitlines()))
