"""Prints each line's share of live columns, and the columns that hold fixed values."""

from ratemaking_assets.filing.outline import Edition, Filing
from ratemaking_assets.filing.xlsx.layout import Layout
from ratemaking_assets.filing.xlsx.live import LiveCells
from ratemaking_assets.lines import get_line, line_names, open_review

for line in map(get_line, line_names()):
    assert line.example is not None
    cells = LiveCells(Layout(Filing.of(open_review(line.example), Edition.FILING)))
    live, total = cells.share()
    print(f"{line.name}: {live} of {total} computed columns are live ({live / total:.1%})")
    _, with_policies = cells.share(with_policies=True)
    if with_policies > total:
        print(f"  {live / with_policies:.1%} with the {with_policies - total} that rate policies")
    for name in line.exhibits:
        if name in cells.calculations and (fixed := cells.calculations[name].fixed_columns):
            print(f"  {name}: {', '.join(fixed)}")
