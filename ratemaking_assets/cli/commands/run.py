"""`ratemaking run`."""

import sys
from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option


@click.command("run")
@click.argument("folder", type=FOLDER, required=False)
@click.option("--state", "states", multiple=True, metavar="STATE", help="Only this state, as PA.")
@click.option("--line", "lines", multiple=True, metavar="LINE", help="Only this line.")
@click.option(
    "--review-date", "dates", multiple=True, metavar="DATE", help="Only this quarter's reviews."
)
@click.option("--force", is_flag=True, help="Run a review even if nothing in it has changed.")
@click.option(
    "--workers",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many reviews to run at once.  [default: one for each core]",
)
@format_option
def command(
    folder: Path | None,
    states: tuple[str, ...],
    lines: tuple[str, ...],
    dates: tuple[str, ...],
    force: bool,
    workers: int | None,
    output_format: str,
) -> None:
    """Run reviews through Dagster, store them and print the changes.

    FOLDER is a review's folder or any folder above. By default it is ./reviews, or else the
    packaged examples. Each filter may be given more than once. Results are kept under
    RATEMAKING_HOME, by default ./.ratemaking.

    A review that has not changed since it was stored is skipped. One that fails raises an alert
    and does not stop the others, and the exit status is then 1.

    \b
    Examples:
      ratemaking run
      ratemaking run reviews --review-date 2014-09-30
      ratemaking run --state PA --line homeowners --force
    """
    from ratemaking_assets.cli.running import chosen, print_changes, print_ending, run_with_progress
    from ratemaking_assets.folders.survey import reviews_root

    survey = chosen(folder or reviews_root(), states, lines, dates)
    outcomes = run_with_progress(survey, force, workers)
    print_changes(outcomes, output_format)
    print_ending(outcomes, survey)
    if survey.misplaced or any(outcome.problems for outcome in outcomes):
        sys.exit(1)
