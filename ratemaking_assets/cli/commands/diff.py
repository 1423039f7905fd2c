"""`ratemaking diff`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, format_option


@click.command("diff")
@click.argument("old", type=FOLDER)
@click.argument("new", type=FOLDER)
@format_option
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    help="Draw the waterfall: to a .png, .svg or .pdf file, or as waterfall.png in a folder.",
)
def command(old: Path, new: Path, output_format: str, out: Path | None) -> None:
    """Say why the indicated changes moved between two reviews.

    OLD and NEW are two quarters, or two drafts, of one line. Lists the inputs, settings and
    selections that differ. Then turns OLD into NEW a driver at a time (experience, premium,
    development, trend, excess, LAE, expenses, judgment) and credits each with the move that it
    makes, so that the parts add up to the whole. Drivers that cannot be swapped apart form one
    step.
    """
    from ratemaking_assets.analysis.attribution import attribution
    from ratemaking_assets.analysis.comparison import differences
    from ratemaking_assets.analysis.comparison_text import (
        differences_text,
        moves_text,
        waterfall_panels,
    )
    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.lines import open_review

    was, now = open_review(old), open_review(new)
    found = differences(was, now)
    moves = attribution(was, now, found)
    if output_format == "table":
        click.echo(f"Old: {was.folder} ({old})\nNew: {now.folder} ({new})\n")
        click.echo(f"{differences_text(found)}\n\n{moves_text(moves)}")
    else:
        print_table(moves, output_format)
    if out:
        from ratemaking_assets.filing.charts.waterfall import draw_waterfall

        file = out / "waterfall.png" if out.is_dir() or not out.suffix else out
        title = f"{now.line.title}: why the indicated change moved"
        draw_waterfall(title, waterfall_panels(moves), file)
        click.echo(f"Wrote {file}", err=True)
