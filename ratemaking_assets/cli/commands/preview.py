"""`ratemaking preview`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, OUT_DIR, check_exhibit, format_option
from ratemaking_assets.problems import InputError


@click.command("preview")
@click.argument("folder", type=FOLDER)
@click.argument("exhibit", default="summary")
@format_option
@click.option("--out", type=OUT_DIR, help="Write every exhibit there, as <exhibit>.csv.")
@click.option(
    "--select",
    "selections",
    multiple=True,
    metavar="NAME:SEGMENT:KEY=VALUE",
    help="Try a selection, and show the result beside the base. Leave out a SEGMENT or KEY that "
    "it does not have, or the VALUE to take a selection away. May be repeated.",
)
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    help="Try a setting in the same way. NAME includes its section, and VALUE is written as in "
    "review.toml. Leave out the VALUE to restore the default. May be repeated.",
)
def command(
    folder: Path,
    exhibit: str,
    output_format: str,
    out: Path | None,
    selections: tuple[str, ...],
    settings: tuple[str, ...],
) -> None:
    """Compute an exhibit on the spot, storing nothing.

    FOLDER is one review's folder. EXHIBIT is any exhibit or input table, by default the summary.
    Only what it needs is read. Warnings on what was read go to standard error.

    \b
    Examples:
      ratemaking preview reviews/homeowners/2014-09-30/PA filed_loss_costs
      ratemaking preview reviews/homeowners --select lae_ratio:homeowners=0.16
      ratemaking preview reviews/homeowners --set development.average=volume
    """
    from ratemaking_assets.analysis.findings import warnings_so_far
    from ratemaking_assets.analysis.triangle_preview import for_preview
    from ratemaking_assets.analysis.what_if import Trial, beside_base, trying
    from ratemaking_assets.cli.output import (
        print_table,
        print_warnings,
        print_what_if,
        write_exhibits,
    )
    from ratemaking_assets.lines import open_review
    from ratemaking_assets.settings.changes import setting_value

    try:
        trials = [Trial.parse(selection) for selection in selections]
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--select") from None
    changes = {}
    for name, equals, text in (setting.partition("=") for setting in settings):
        if not (name.strip() and equals):
            raise click.BadParameter(
                f"{name + equals + text!r} is not NAME=VALUE", param_hint="--set"
            )
        changes[name] = setting_value(text)
    is_what_if = bool(trials or changes)
    base = open_review(folder) if out or changes else for_preview(open_review(folder), exhibit)
    check_exhibit(exhibit, base.line)
    schema = base.line.nodes[exhibit].schema
    has_base = is_what_if and not base.problems([exhibit])
    review = trying(base, trials, changes)
    try:
        if out:
            write_exhibits(review, out)
        frame = review.table(exhibit)
    except InputError:
        print_warnings(warnings_so_far(review))  # one may be the cause of a fault further on
        raise
    if has_base:
        print_what_if(beside_base(frame, base.table(exhibit), schema), output_format, schema)
    else:
        if is_what_if:
            click.echo("There is no base to compare: the review needs these changes.", err=True)
        print_table(frame, output_format, schema)
    print_warnings(warnings_so_far(review))
