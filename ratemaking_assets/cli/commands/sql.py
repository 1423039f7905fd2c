"""`ratemaking sql`."""

import sys

import click

from ratemaking_assets.cli.options import format_option


# A query may start with a comment, which is not an option.
@click.command("sql", context_settings={"ignore_unknown_options": True})
@click.argument("text", metavar="QUERY")
@format_option
def command(text: str, output_format: str) -> None:
    """Query the stored reviews, in DuckDB's SQL.

    Each line is a schema, with a table for each input and exhibit. A table holds the current
    version of every review, marked by `state` and `review_date`. Total rows have `is_total` set:
    leave them out of a sum. Reviews of your own lines are in `rate_review`, with a `line`
    column. `store.reviews` lists what is stored and `store.warnings` its warnings. `history.`
    before any table gives all its versions. A QUERY of - is read from standard input.

    \b
    Examples:
      ratemaking sql "select * from homeowners.summary where not is_total"
      ratemaking sql "select version, filed_change from history.homeowners.summary"
      ratemaking sql "describe homeowners.filed_loss_costs"
      ratemaking sql "show tables"
    """
    from ratemaking_assets.cli.output import print_table
    from ratemaking_assets.store import Store
    from ratemaking_assets.store.query import QueryError, query

    if text == "-":
        text = sys.stdin.read().removeprefix("\ufeff")
    if not text.strip():
        raise click.BadParameter("it is empty", param_hint="QUERY")
    try:
        result = query(Store(), text)
    except QueryError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
    if result is not None:
        print_table(result, output_format)
