"""`ratemaking new`."""

from difflib import get_close_matches
from pathlib import Path

import click

from ratemaking_assets.cli.options import FOLDER, OUT_DIR
from ratemaking_assets.problems import suggestion

MISSPELLING = 0.88  # how alike two names are if one is a typo for the other


@click.command("new")
@click.argument("line_name", metavar="LINE")
@click.argument("dated", metavar="DATE", required=False)
@click.argument("state", metavar="STATE", required=False)
@click.option(
    "--kind", help="The kind of review, such as rate_review, if LINE's name does not decide it."
)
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
    kind: str | None,
    last: Path | None,
    example: bool,
    xlsx: bool,
    root: Path,
) -> None:
    """Start a review: commented settings, and tables to fill in.

    LINE is any name, which starts a company rate review. The names homeowners,
    commercial_property and personal_auto start a bureau loss cost review, unless you add
    --kind rate_review. DATE is the last day of the experience, which must end a quarter. The new
    folder is printed. Nothing is overwritten.

    With --from, histories are kept, dates move forward, and what was filed becomes current.
    Figures that need updating are left blank, and the old selections are set aside for you to
    review. From another state, only the settings and the multistate tables carry over.

    With --example, DATE and STATE may be left out.

    \b
    Examples:
      ratemaking new "Dwelling Fire" 2025-12-31 TX
      ratemaking new homeowners --example
      ratemaking new personal_auto 2025-12-31 OH --xlsx
      ratemaking new homeowners 2014-12-31 PA --from reviews/homeowners/2014-09-30/PA
    """
    from tabulate import tabulate

    from ratemaking_assets.cli.drafts import starts
    from ratemaking_assets.cli.drafts.draft import new_folder, write_draft
    from ratemaking_assets.folders.drafts import mark_draft
    from ratemaking_assets.folders.folder import quarter_end_named
    from ratemaking_assets.folders.names import snake_case, spelled
    from ratemaking_assets.folders.states import state_code
    from ratemaking_assets.lines import get_line, line_names, open_review

    if not (name := spelled(line_name, line_names()) or snake_case(line_name)):
        raise click.BadParameter(f"{line_name!r} is not a name.", param_hint="LINE")
    if example and last:
        raise click.UsageError("Give --from or --example, not both.")
    previous = open_review(last) if last else None
    if previous and not kind and previous.folder.line == name:
        kind = previous.folder.kind
    line = get_line(_kind_of(name, kind))
    copy = starts.example_of(line) if example else None
    if copy:
        dated, state = dated or str(copy.folder.review_date), state or copy.folder.state
    if not dated or not state:
        raise click.UsageError("Give a DATE and a STATE, or --example.")
    if not (review_date := quarter_end_named(dated)):
        message = f"{dated} is not the last day of a quarter, such as 2025-09-30."
        raise click.BadParameter(message, param_hint="DATE")
    if copy and review_date != copy.folder.review_date:
        message = f"the example's is {copy.folder.review_date}. Copy it, then use --from."
        raise click.BadParameter(message, param_hint="DATE")
    if not state_code(state):
        raise click.BadParameter(f"{state!r} is not a name, such as PA.", param_hint="STATE")
    folder = new_folder(root, name, line.name, review_date, state_code(state))
    if copy:
        draft = starts.copied(copy, folder)
    elif previous:
        draft = starts.rolled(previous, folder)
    else:
        draft = starts.blank(line, folder, None if line_name == name else line_name.strip())
    places = write_draft(draft, as_workbook=xlsx)
    if not copy:
        mark_draft(folder.path)  # so that the sensor waits for the first edit
    rows = [(table, *place) for table, place in places.items()]
    listing = tabulate(rows, ["Table", "File", "To do"], maxcolwidths=[None, None, 50])
    following = f"Next: ratemaking check {folder.path}"
    click.echo("\n".join([listing, "", *draft.remarks, following]), err=True)
    click.echo(folder.path)


def _kind_of(name: str, stated: str | None) -> str:
    """A name of the user's own gets a rate review, unless it looks like a misspelled kind."""
    from ratemaking_assets.folders.names import spelled
    from ratemaking_assets.lines import ANY_LINE, line_names

    kinds = line_names()
    if kind := spelled(stated or name, kinds):
        return kind
    if stated:
        message = f"there is no kind named {stated}. {suggestion(stated, kinds)}"
        raise click.BadParameter(message, param_hint="--kind")
    if nearest := get_close_matches(name, kinds, n=1, cutoff=MISSPELLING):
        message = f"Did you mean {nearest[0]}? For a line of your own, add --kind {ANY_LINE}."
        raise click.BadParameter(message, param_hint="LINE")
    return ANY_LINE
