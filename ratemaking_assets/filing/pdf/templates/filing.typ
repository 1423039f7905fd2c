// The filing. All that it says comes from reports/document.py, as strings.

#import "drawing.typ": draw
#import "tables.typ": faint, grey, navy, tables

#let filing = json(bytes(sys.inputs.data))
#let numbers = filing.parts.map(part => part.exhibits.map(each => each.number)).flatten()

#set document(title: filing.title, description: filing.subtitle, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", ligatures: false, hyphenate: false)
#set page(paper: "us-letter", margin: (x: 54pt, top: 66pt, bottom: 58pt))

// The numbering shows in bookmarks; the rules below read the same from the supplement.
#let numbered(level, number, title) = heading(
  level: level,
  numbering: (..) => number,
  supplement: number,
  title,
)
#show heading: set text(fill: navy, weight: "semibold")
#show heading.where(level: 1): it => block(
  width: 100%,
  below: 12pt,
  inset: (bottom: 8pt),
  stroke: (bottom: 1pt + navy),
  text(19pt, if it.outlined [#text(fill: grey)[Part #it.supplement]#h(0.7em)] + it.body),
)
#show heading.where(level: 2): it => block(
  above: 24pt,
  below: 7pt,
  text(12pt)[#text(fill: grey)[Exhibit #it.supplement]#h(0.7em)#it.body],
)
#show heading.where(level: 3): it => block(above: 13pt, below: 6pt, text(11pt, it.body))
#show outline.entry: it => {
  let is-part = it.level == 1
  set text(size: if is-part { 11pt } else { 9.5pt })
  set text(weight: "semibold", fill: navy) if is-part
  let leader = box(width: 1fr, inset: (x: 4pt), if not is-part {
    line(length: 100%, stroke: (paint: faint, dash: "dotted"))
  })
  block(above: if is-part { 11pt } else { 5.2pt }, below: 5.2pt, sticky: is-part, link(
    it.element.location(),
    box(width: 32pt, it.element.supplement) + it.element.body + leader + it.page(),
  ))
}

#let running-head = context {
  set text(8.5pt, fill: grey)
  let exhibits = heading.where(level: 1).or(heading.where(level: 2))
  let earlier = query(exhibits.before(here()))
  let next = query(exhibits.after(here())).at(0, default: none)
  let starts-anew = next != none and {
    let at = next.location().position()
    at.page == here().page() and at.y < 80pt
  }
  filing.title
  h(1fr)
  if not starts-anew and earlier.len() > 0 and earlier.last().level == 2 [
    Exhibit #earlier.last().supplement, continued
  ]
}

#let running-foot = context {
  set text(8.5pt, fill: grey)
  [#filing.subtitle #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
}

#let run((words, is-name, column, exhibit)) = {
  if column != none [(#column)~]
  if is-name { emph(words) } else { words }
  if exhibit in numbers [~#link(label(exhibit))[\[#exhibit\]]] else if exhibit != "" [~\[#exhibit\]]
}

#let notes(data) = block(breakable: false, above: 0pt, {
  set par(leading: 0.5em, spacing: 0.62em)
  set text(8.5pt)
  for formula in data.formulas { par(hanging-indent: 1.4em, formula.map(run).join()) }
  for note in data.notes { block(above: 0.9em, text(8pt, fill: grey, note)) }
})

#let exhibit(data) = {
  let has-notes = data.formulas.len() + data.notes.len() > 0
  [#numbered(2, data.number, data.title)#label(data.number)]
  if data.description != "" { block(sticky: true, below: 9pt, text(10pt, data.description)) }
  if data.drawings.len() > 0 {
    block(sticky: true, below: 6pt, text(9pt, fill: grey, emph(data.caption)))
    for drawing in data.drawings { block(spacing: 2pt, sticky: data.drawings.len() <= 2 or drawing.height < 20, draw(drawing)) }
  }
  for (at, row) in data.tables.enumerate(start: 1) {
    tables(row, sticky: at == data.tables.len() and has-notes)
  }
  if has-notes { notes(data) }
}

#page({
  v(130pt)
  text(15pt, fill: grey, filing.state)
  block(above: 14pt, below: 16pt, text(36pt, fill: navy, weight: "semibold", filing.line))
  text(20pt, fill: navy)[Loss cost review]
  block(above: 26pt, below: 22pt, line(length: 100%, stroke: 1.2pt + navy))
  set text(12pt)
  grid(
    columns: (130pt, 1fr),
    row-gutter: 11pt,
    ..filing.facts.map(((name, value)) => (text(fill: grey, name), value)).flatten(),
  )
  v(1fr)
  text(9pt, fill: grey, filing.colophon)
})

#set page(header: running-head, footer: running-foot)
#outline(title: "Contents", depth: 2)

#for part in filing.parts {
  // Exhibits that lie the same way share their pages.
  let runs = ((),)
  for each in part.exhibits {
    if runs.last().any(other => other.landscape != each.landscape) { runs.push(()) }
    runs.last().push(each)
  }
  for (at, exhibits) in runs.enumerate() {
    page(flipped: exhibits.any(each => each.landscape), {
      if at == 0 {
        numbered(1, part.letter, part.title)
        for (title, words) in part.opening {
          if title != "" { heading(level: 3, bookmarked: false, title) }
          par(justify: true, words)
        }
      }
      exhibits.map(exhibit).join()
    })
  }
}
