"""`ratemaking reconcile`."""

import sys
from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option


@click.command("reconcile")
@click.argument("folder", type=FOLDER, required=False)
@click.option(
    "--known",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A file of known differences.  [default: published/known_differences.csv]",
)
@format_option
def command(folder: Path | None, known: Path | None, output_format: str) -> None:
    """Compare the exhibits with the figures in published/.

    Each figure is compared at its printed precision, and each difference is listed. The exit
    status is 1 if a difference is not in the file of known differences.

    FOLDER is a review's folder or any folder above. By default it is ./reviews, or else the
    packaged examples.
    """
    import polars as pl

    from ratemaking_assets.analysis.reconciliation import reconcile
    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.folders.folder import default_root, find_reviews
    from ratemaking_assets.lines import open_review

    found = find_reviews(folder or default_root())
    # With nothing published anywhere, the first review's refusal says what to do.
    reviews = [review for review in found if review.published.is_dir()] or found[:1]
    results = {review: reconcile(open_review(review), known) for review in reviews}
    is_table = output_format == "table"
    for review, result in results.items():
        if is_table and not result.differences.is_empty():
            click.echo(f"{review}\n")
            cause = pl.col("cause").fill_null("NOT EXPLAINED")
            print_table(result.differences.with_columns(cause).drop("note"), output_format)
            click.echo()
    for review, result in results.items():
        explained = len(result.differences) - result.unexplained
        click.echo(
            f"{review}: {result.exact:,} of {len(result.figures):,} printed figures exact, "
            f"{explained:,} explained, {result.unexplained:,} unexplained",
            err=not is_table,
        )
    if not is_table:
        differences = [
            result.differences.select(
                pl.lit(review.line).alias("line"),
                pl.lit(review.state).alias("state"),
                pl.lit(review.review_date).alias("review_date"),
                pl.all(),
            )
            for review, result in results.items()
        ]
        print_table(pl.concat(differences), output_format)
    if any(result.unexplained for result in results.values()):
        sys.exit(1)
