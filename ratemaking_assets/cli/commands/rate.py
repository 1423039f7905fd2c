"""`ratemaking rate`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option


@click.command("rate")
@click.argument("folder", type=FOLDER)
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write every policy's premiums to this file: Parquet if it ends so, and otherwise CSV.",
)
@click.option("--policy", metavar="ID", help="Show this policy's calculation step by step.")
@format_option
def command(folder: Path, out: Path | None, policy: str | None, output_format: str) -> None:
    """Rate the policies in force at present and proposed rates.

    FOLDER is a rate review that has a rating plan and policies. The totals are printed, or the
    steps of one policy. Nothing is stored.

    \b
    Examples:
      ratemaking rate reviews/dwelling_fire/2025-12-31/TX --out premiums.csv
      ratemaking rate reviews/dwelling_fire --policy P00017
    """
    from ratemaking_assets.analysis.findings import warnings_so_far
    from ratemaking_assets.analysis.premiums import impact_of, policy_steps, write_premiums
    from ratemaking_assets.cli.output import print_table, print_warnings
    from ratemaking_assets.lines import open_review
    from ratemaking_assets.schemas.common.rating import PolicySteps

    review = open_review(folder)
    impact = impact_of(review)
    totals = review.table("premium_impact")
    if policy is None:
        print_table(totals, output_format, review.line.nodes["premium_impact"].schema)
    else:
        print_table(policy_steps(impact, policy), output_format, PolicySteps)
    if out:
        write_premiums(impact, out, review)
        click.echo(f"Wrote {totals['policies'][-1]:,} policies to {out}", err=True)
    print_warnings(warnings_so_far(review))
