"""An exhibit's main figure, with a label that says what it is."""

import polars as pl

from ratemaking_assets.analysis.display import shown_value
from ratemaking_assets.orchestration.metadata.markdown import Metadata, plain_column
from ratemaking_assets.problems import described
from ratemaking_assets.schemas.fields import Column, Kind, label_of
from ratemaking_assets.schemas.table import Table

AGGREGATES = {
    "largest": pl.Expr.max,
    "smallest": pl.Expr.min,
    "total": pl.Expr.sum,
    "average": pl.Expr.mean,
    "median": pl.Expr.median,
}


def headline(expression: pl.Expr, frame: pl.DataFrame, schema: type[Table]) -> Metadata:
    """The figure as text, and as a number for Dagster to plot across the partitions."""
    figure = frame.select(expression).to_series()
    if frame.is_empty() or figure.item() is None:
        return {}
    source = next(iter(expression.meta.root_names()), "")
    column = schema.column_named(source) if source in schema.names() else plain_column(figure)
    label, where = label_of("rows" if figure.name == "len" else figure.name), ""
    if figure.name == source:
        label, where = _label(expression, figure.item(), frame, schema, column)
    value, text = float(figure.item()), shown_value(figure.item(), column)
    if column.kind is Kind.DOLLARS and 0 < abs(value) < 1 and figure.name != source:
        text = f"{value:.1%}"  # a ratio of two amounts
    if column.kind is Kind.SHARE:
        text = f"{value:.1%}"
    name = _in_a_sentence(label)
    plotted = {f"{name} (%)": round(100 * value, 10)} if text.endswith("%") else {name: value}
    return {"headline": f"{label}: {text}{where}", **plotted}


def _label(
    expression: pl.Expr, value: object, frame: pl.DataFrame, schema: type[Table], column: Column
) -> tuple[str, str]:
    """The label, and the keys of the row that the figure is from."""
    source, name = pl.col(column.name), _in_a_sentence(column.label)
    word = next((word for word, of in AGGREGATES.items() if expression.meta.eq(of(source))), "")
    rows = frame.with_columns(schema.is_total()).filter(source == value)
    if word in ("total", "average") or rows.is_empty():
        return f"{word.title()} {name}" if word else column.label, ""
    row = rows.row(-1 if expression.meta.eq(source.last()) else 0, named=True)
    keys = described({key: row[key] for key in schema.key_names()}).replace("_", " ")
    if not word and row["is_total"] and len(schema.key_names()) == 1:
        return f"Total {name}", ""
    return f"{word.title()} {name}" if word else column.label, f" ({keys})" if keys else ""


def _in_a_sentence(label: str) -> str:
    return label if label[:2].isupper() else label[:1].lower() + label[1:]
