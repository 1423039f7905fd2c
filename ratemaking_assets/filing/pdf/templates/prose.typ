// Sets the blocks of memorandum/prose.py.

#import "exhibits.typ": exhibit
#import "tables.typ": faint, grey, navy

#let rust = rgb("#a8501c")
#let styles = (strong: strong, em: emph, code: text.with(font: "DejaVu Sans Mono", size: 0.8em))
#let spans(pieces) = for (words, names) in pieces {
  names.fold(words, (body, name) => styles.at(name)(body))
}

#let given(value) = if value == none { text(fill: rust, "[Not provided]") } else { value }
#let facts(pairs) = grid(
  columns: (160pt, 1fr),
  row-gutter: 11pt,
  ..pairs.map(((name, value)) => (text(fill: grey, name), given(value))).flatten(),
)

#let notice(words) = block(
  width: 100%,
  inset: 7pt,
  breakable: false,
  stroke: (paint: rust, thickness: 0.6pt, dash: "dashed"),
  text(10pt, fill: rust, words),
)

#let signatures(people) = block(breakable: false, above: 18pt, grid(
  columns: (75pt, 1fr, 150pt, 70pt),
  column-gutter: 10pt,
  row-gutter: 4pt,
  align: bottom,
  ..for (role, name) in people {
    let rule = grid.cell(inset: (top: 24pt), line(length: 100%, stroke: 0.5pt + grey))
    let under(words) = text(8pt, fill: grey, words)
    (text(fill: grey, role), given(name), rule, rule, [], [], under[Signature], under[Date])
  },
))

#let prose(blocks) = for (kind, ..details) in blocks {
  let first = details.first()
  if kind == "heading" {
    heading(level: first, bookmarked: false, details.last())
  } else if kind == "paragraph" {
    // A line that leads into a list stays with it.
    let leads = first.len() > 0 and first.last().first().ends-with(":")
    block(sticky: leads, spacing: 1.1em, par(justify: true, spans(first)))
  } else if kind == "list" {
    let items = details.last().map(item => prose(item) + [])
    if first == none { list(..items) } else { enum(start: first, ..items) }
  } else if kind == "with_next" {
    block(sticky: true, prose(first))
  } else if kind == "closing" {
    block(sticky: true, breakable: false, above: 20pt, prose(first))
  } else if kind == "quote" {
    pad(left: 18pt, prose(first))
  } else if kind == "table" {
    let (head, ..rows) = first.map(row => row.map(cell => spans(cell) + []))
    set text(9pt)
    table(
      columns: head.len(),
      stroke: (x: none, y: 0.3pt + faint),
      table.header(..head.map(cell => text(weight: "semibold", fill: navy, cell))),
      ..rows.flatten(),
    )
  } else if kind == "open" {
    notice("[Not provided] " + first)
  } else {
    (notice: notice, signatures: signatures, exhibit: exhibit).at(kind)(first)
  }
}
