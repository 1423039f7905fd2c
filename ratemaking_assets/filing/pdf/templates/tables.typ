// Sets the tables of tables.py.

#let navy = rgb("#1f3a5f")
#let grey = rgb("#5b6370")
#let faint = rgb("#c9ced6")
#let rise = 0.3em // above and below a row of figures

#let styles = (
  total: words => table.cell(stroke: (top: 0.4pt + grey), text(weight: "semibold", words)),
  bold: words => text(weight: "semibold", words),
  selected: words => table.cell(fill: rgb("#fdeec2"), text(weight: "bold", words)),
  unused: words => text(fill: grey, style: "italic", words),
  excluded: words => table.cell(fill: rgb("#fdeec2"), text(fill: grey, style: "italic", words)),
  digest: words => text(font: "DejaVu Sans Mono", size: 0.8em, words),
)

#let header(data) = {
  let rows = ()
  if data.overs.any(((over, _)) => over != "") {
    rows += data.overs.map(((over, span)) => table.cell(
      colspan: span,
      align: center + bottom,
      inset: (bottom: 0pt),
      if over != "" {
        block(width: 100%, inset: (bottom: 0.35em), stroke: (bottom: 0.4pt + faint), over)
      },
    ))
  }
  rows += data.heads.map(head => table.cell(
    align: bottom + if head.is_figure { right } else { left },
    head.label,
  ))
  if data.heads.any(head => head.number != none) {
    rows += data.heads.map(head => table.cell(
      inset: (top: 0.05em),
      if head.number != none { text(weight: "regular", fill: grey)[(#head.number)] },
    ))
  }
  let bold(cell) = {
    let (body, ..fields) = cell.fields()
    table.cell(..fields, stroke: (y: none), text(weight: "semibold", fill: navy, body))
  }
  table.header(table.hline(stroke: 0.8pt + navy), ..rows.map(bold), table.hline(stroke: 0.5pt + navy))
}

#let run(data, columns) = if "lines" in data {
  let spaced(line) = line.map(((gap, words)) => h(gap * 1em) + words).join()
  let lines = data.lines.map(spaced).join(linebreak())
  // A line ends at the very inset, so it needs room to spare or it would wrap.
  (table.cell(colspan: columns, align: left, inset: (right: -2em), par(leading: 2 * rise, lines)),)
} else {
  data.cells.map(((words, style)) => if style == "" { words } else { styles.at(style)(words) })
}

#let group(data, columns) = {
  if data.title != "" {
    let title = text(weight: "semibold", fill: navy, data.title)
    let cell = table.cell(colspan: columns, align: left, fill: rgb("#eaeff6"), title)
    (table.header(level: 2, cell),)
  }
  for each in data.runs { run(each, columns) }
}

#let one-table(data) = {
  // Without kerning, text is as wide as it was measured.
  set text(size: data.size * 1pt, kerning: false, overhang: false)
  set text(top-edge: 0.66em) // bold capitals are lower, and would lift their cell
  set par(leading: 0.45em, justify: false)
  set table.cell(breakable: false) if data.whole_rows
  let rows = table.with(
    columns: data.widths.map(ems => ems * data.size * 1pt),
    align: data.heads.map(head => if head.is_figure { right } else { left }),
    inset: (x: 0.45em, y: if data.prose { 0.42em } else { rise }),
    stroke: if data.prose { (x: none, y: 0.3pt + faint) },
  )
  let end = if data.end.cells.len() > 0 {
    let together = rows(..run(data.end, data.widths.len()), table.hline(stroke: 0.8pt + navy))
    (table.cell(colspan: data.widths.len(), inset: 0pt, breakable: false, together),)
  }
  rows(
    header(data),
    ..data.groups.map(each => group(each, data.widths.len())).join(),
    ..end,
    table.hline(stroke: 0.8pt + navy),
  )
}

#let tables(data, sticky: false) = block(
  breakable: not data.whole,
  sticky: sticky and data.whole,
  above: 9pt,
  below: 9pt,
  if data.tables.len() == 1 { one-table(data.tables.first()) } else {
    let widths = data.tables.map(each => each.widths.sum() * each.size * 1pt)
    grid(columns: widths, column-gutter: 16pt, ..data.tables.map(one-table))
  },
)
