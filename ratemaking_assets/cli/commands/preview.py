"""`ratemaking preview`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, OUT_DIR, format_option
from ratemaking_assets.problems import suggestion


@click.command("preview")
@click.argument("folder", type=FOLDER)
@click.argument("exhibit", default="summary")
@format_option
@click.option("--out", type=OUT_DIR, help="Write every exhibit there, as <exhibit>.csv.")
def command(folder: Path, exhibit: str, output_format: str, out: Path | None) -> None:
    """Compute an exhibit on the spot, storing nothing.

    FOLDER is one review's folder. EXHIBIT is any exhibit or input table, by default the summary.
    Only what it needs is read.

    \b
    Example:
      ratemaking preview reviews/homeowners/2014-09-30/PA filed_loss_costs
    """
    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.lines import open_review
    from ratemaking_assets.reports.display import csv_text, exported

    review = open_review(folder)
    nodes = review.line.nodes
    if exhibit not in nodes:
        message = f"{review.line.name} has no {exhibit}. {suggestion(exhibit, nodes)}"
        raise click.BadParameter(message, param_hint="EXHIBIT")
    if out:
        tables = review.tables(review.line.exhibits)
        out.mkdir(parents=True, exist_ok=True)
        for name, frame in tables.items():
            text = csv_text(exported(frame, nodes[name].schema))
            (out / f"{name}.csv").write_text(text, encoding="utf-8", newline="")
        click.echo(f"Wrote {len(tables)} exhibits to {out}", err=True)
    print_table(review.table(exhibit), output_format, nodes[exhibit].schema)
