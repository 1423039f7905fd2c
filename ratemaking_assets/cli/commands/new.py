"""`ratemaking new`."""

from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, OUT_DIR
from ratemaking_assets.problems import suggestion


@click.command("new")
@click.argument("line_name", metavar="LINE")
@click.argument("dated", metavar="DATE", required=False)
@click.argument("state", metavar="STATE", required=False)
@click.option("--from", "last", type=FOLDER, help="Roll that review forward.")
@click.option("--example", is_flag=True, help="Copy the line's packaged example.")
@click.option("--xlsx", is_flag=True, help="Write one workbook, with a note on each column.")
@click.option(
    "--root", type=OUT_DIR, default="reviews", show_default=True, help="Where reviews are kept."
)
def command(
    line_name: str,
    dated: str | None,
    state: str | None,
    last: Path | None,
    example: bool,
    xlsx: bool,
    root: Path,
) -> None:
    """Start a review: commented settings, and tables to fill in.

    LINE is homeowners, commercial_property or personal_auto. DATE is the last day of the
    experience, a quarter's end. The new folder is printed. Nothing is overwritten.

    With --from, histories are kept, dates move on, and filed loss costs become the present ones.
    Figures that are to be supplied anew are left blank, and old selections are set aside for
    review. From another state, only the settings and the multistate tables carry over.

    With --example, DATE and STATE may be left out.

    \b
    Examples:
      ratemaking new homeowners --example
      ratemaking new personal_auto 2025-12-31 OH --xlsx
      ratemaking new homeowners 2014-12-31 PA --from reviews/homeowners/2014-09-30/PA
    """
    from tabulate import tabulate

    from ratemaking_assets.cli.drafts import starts
    from ratemaking_assets.cli.drafts.draft import new_folder, write_draft
    from ratemaking_assets.folders.folder import quarter_end_named
    from ratemaking_assets.folders.names import spelled
    from ratemaking_assets.folders.states import state_code
    from ratemaking_assets.lines import get_line, line_names, open_review

    if not (name := spelled(line_name, line_names())):
        message = f"there is no line named {line_name}. {suggestion(line_name, line_names())}"
        raise click.BadParameter(message, param_hint="LINE")
    if example and last:
        raise click.UsageError("Give --from or --example, not both.")
    line = get_line(name)
    copy = starts.example_of(line) if example else None
    if copy:
        dated, state = dated or str(copy.folder.review_date), state or copy.folder.state
    if not dated or not state:
        raise click.UsageError("Give a DATE and a STATE, or --example.")
    if not (review_date := quarter_end_named(dated)):
        message = f"{dated} is not the last day of a quarter, such as 2025-09-30."
        raise click.BadParameter(message, param_hint="DATE")
    if copy and review_date != copy.folder.review_date:
        message = f"the example's is {copy.folder.review_date}. Copy it, then move on with --from."
        raise click.BadParameter(message, param_hint="DATE")
    if not state_code(state):
        raise click.BadParameter(f"{state!r} is not a name, such as PA.", param_hint="STATE")
    folder = new_folder(root, name, review_date, state_code(state))
    if copy:
        draft = starts.copied(copy, folder)
    else:
        draft = starts.rolled(open_review(last), folder) if last else starts.blank(line, folder)
    places = write_draft(draft, as_workbook=xlsx)
    rows = [(table, *place) for table, place in places.items()]
    listing = tabulate(rows, ["Table", "File", "To do"], maxcolwidths=[None, None, 50])
    following = f"Next: ratemaking check {folder.path}"
    click.echo("\n".join([listing, "", *draft.remarks, following]), err=True)
    click.echo(folder.path)
