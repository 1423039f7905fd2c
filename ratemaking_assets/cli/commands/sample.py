"""`ratemaking sample`."""

import sys
from pathlib import Path
from pkgutil import resolve_name
from typing import Literal

import click

from ratemaking_assets.cli.options import OUT_DIR
from ratemaking_assets.problems import InputError, Problem


@click.command("sample")
@click.argument("line_name", metavar="LINE")
@click.option(
    "--policies",
    type=click.IntRange(1, 1_000_000_000),
    default=500_000,
    show_default=True,
    help="The number of policy rows. It warns if they are too few for a review.",
)
@click.option(
    "--out", type=OUT_DIR, default="reviews", show_default=True, help="Where reviews are kept."
)
@click.option(
    "--seed",
    type=click.IntRange(0),
    default=1,
    show_default=True,
    help="The same seed and size give the same records.",
)
@click.option(
    "--file-format",
    type=click.Choice(["parquet", "csv"]),
    default="parquet",
    show_default=True,
    help="The format of the records.",
)
def command(
    line_name: str, policies: int, out: Path, seed: int, file_format: Literal["parquet", "csv"]
) -> None:
    """Write a synthetic review that starts from policy and claim records.

    LINE is rate_review, homeowners, commercial_property or personal_auto. The review is written
    to OUT/<line>/<review date>/ZZ, and that path is printed. Its folder `planted` has the true
    changes and relativities that the records were drawn from.

    \b
    Example:
      ratemaking sample homeowners --policies 1000000 --out samples
      ratemaking preview samples/homeowners record_reconciliation
    """
    from ratemaking_assets import lines
    from ratemaking_assets.folders.names import snake_case

    try:
        line = lines.get_line(snake_case(line_name))
    except InputError as error:
        raise click.BadParameter(str(error), param_hint="LINE") from None
    if line.sample is None:
        raise click.BadParameter(f"{line.name} has no sample", param_hint="LINE")
    sample = resolve_name(line.sample)()
    folder = sample.folder(line, out)
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError(Problem("it is not empty", "Remove it, or change --out.", file=folder))
    with click.progressbar(length=policies, label="Writing records", file=sys.stderr) as progress:
        for rows in sample.write(line, folder, policies, seed, file_format):
            progress.update(rows)
    if policies < sample.fewest_policies:
        click.echo(
            f"Warning: under {sample.fewest_policies:,} rows, a {line.title.lower()} sample may "
            "lack claims in a year or a quarter, and its review is then refused.",
            err=True,
        )
    click.echo(folder)
