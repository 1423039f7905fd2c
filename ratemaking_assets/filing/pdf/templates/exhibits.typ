// An exhibit: its heading, terms, chart, tables and footnotes.

#import "drawing.typ": draw
#import "tables.typ": grey, tables

// The numbering shows in bookmarks; filing.typ reads the same from the supplement.
#let numbered(level, number, title) = heading(
  level: level,
  numbering: (..) => number,
  supplement: number,
  title,
)

#let run((words, is-name, exhibit, column), linked) = {
  if column != none and exhibit == "" [#text(fill: grey, weight: "semibold")[(#column)]~]
  if is-name { emph(words) } else { words }
  if exhibit != "" {
    let within = if type(column) == str { ", " + column } else if column != none { " (" + str(column) + ")" }
    let place = box("[" + exhibit + within + "]")
    [~#if exhibit in linked { link(label(exhibit), place) } else { place }]
  }
}

#let note((number, runs, _), linked) = {
  if number != none [#text(weight: "semibold")[(#number)]~]
  runs.map(each => run(each, linked)).join()
}

#let notes(data, sticky) = block(breakable: data.notes.len() > 24, sticky: sticky, above: 0pt, {
  set par(leading: 0.5em, spacing: 0.62em)
  set text(8.5pt)
  for notes in data.notes {
    par(hanging-indent: 1.4em, notes.map(each => note(each, data.linked)).join([ #h(0.5em)]))
  }
  for remark in data.remarks { block(above: 0.8em, remark) }
})

#let terms(pairs) = block(sticky: true, below: 9pt, {
  [#metadata(pairs)<terms>]
  set text(9.5pt)
  grid(
    columns: (auto, 1fr),
    column-gutter: 14pt,
    row-gutter: 5pt,
    ..pairs.map(((name, value)) => (text(fill: grey, name), value)).flatten(),
  )
})

// `with-next` keeps its end on the page of the exhibit that follows.
#let exhibit(data, with-next: false) = {
  let has-notes = data.notes.len() + data.remarks.len() > 0
  [#numbered(2, data.number, data.title)#label(data.number)]
  if data.description != "" { block(sticky: true, below: 9pt, text(10pt, data.description)) }
  if data.terms.len() > 0 { terms(data.terms) }
  if data.drawings.len() > 0 {
    block(sticky: true, below: 6pt, text(9pt, fill: grey, emph(data.caption)))
    for drawing in data.drawings {
      block(spacing: 2pt, sticky: data.drawings.len() <= 2 or drawing.height < 20, draw(drawing))
    }
  }
  for (at, row) in data.tables.enumerate(start: 1) {
    tables(row, sticky: at == data.tables.len() and (has-notes or with-next))
  }
  if has-notes { notes(data, with-next) }
}
