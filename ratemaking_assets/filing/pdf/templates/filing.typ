// The filing. All that it says comes from document.py, as strings.

#import "exhibits.typ": exhibit, numbered
#import "prose.typ": facts, prose
#import "tables.typ": faint, grey, navy

#let filing = json("data.json")

#set document(title: filing.title, author: filing.author, description: filing.subtitle, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", ligatures: false, hyphenate: false)
#set page(paper: "us-letter", margin: (x: 54pt, top: 66pt, bottom: 58pt))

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
#show heading.where(level: 3): it => block(above: 20pt, below: 9pt, text(13.5pt, it.body))
#show heading.where(level: 4): it => block(above: 12pt, below: 7pt, text(11pt, it.body))
#show outline.entry: it => {
  let is-part = it.level == 1
  set text(size: if is-part { 11pt } else { 9.5pt })
  set text(weight: "semibold", fill: navy) if is-part
  let leader = box(width: 1fr, inset: (x: 4pt), if not is-part {
    line(length: 100%, stroke: (paint: faint, dash: "dotted"))
  })
  block(above: if is-part { 11pt } else { 5.2pt }, below: 5.2pt, sticky: is-part, link(
    it.element.location(),
    grid(
      columns: (30pt, 1fr, 1.6em),
      align: (top, top, bottom + right),
      it.element.supplement, par(leading: 0.4em, it.element.body + leader), it.page(),
    ),
  ))
}

// The styles must not hold the data, or Typst could reuse no page of one edition in the other.
#let margins() = query(<margins>).first().value

#let running-head = context {
  set text(8.5pt, fill: grey)
  let earlier = query(selector(heading).before(here()))
  let next = query(selector(heading).after(here())).at(0, default: none)
  let starts-anew = next != none and {
    let at = next.location().position()
    at.page == here().page() and at.y < 98pt
  }
  let last = earlier.at(-1, default: none)
  margins().title
  h(1fr)
  // The memorandum's prose goes on after its exhibits.
  if not starts-anew and last != none and last.level == 2 and last.supplement.text.first() != "A" [
    Exhibit #last.supplement, continued: #last.body
    // Each page of a rate table repeats its terms.
    #for terms in query(selector(<terms>).after(last.location()).before(here())) {
      set par(leading: 0.4em)
      block(above: 6pt, text(7.5pt, terms.value.map(pair => pair.join(": ")).join(" · ")))
    }
  ]
}

#let running-foot = context {
  set text(8.5pt, fill: grey)
  [#margins().footer #h(1fr) Page #counter(page).display() of #counter(page).final().first()]
}

#page({
  [#metadata((title: filing.title, footer: filing.footer))<margins>]
  v(100pt)
  text(15pt, fill: grey, filing.state)
  block(above: 14pt, below: 16pt, text(36pt, fill: navy, weight: "semibold", filing.line))
  text(20pt, fill: navy, filing.kind)
  set text(12pt)
  for (pairs, rule) in filing.facts.zip((1.2pt + navy, 0.5pt + faint)) {
    block(above: 24pt, below: 22pt, line(length: 100%, stroke: rule))
    facts(pairs)
  }
  v(1fr)
  text(9pt, fill: grey, filing.colophon)
})

#set page(header: running-head, footer: running-foot, header-ascent: 19pt)
#heading(outlined: false, bookmarked: false, "Contents")
#{
  let entries = filing.parts.map(part => part.count + 1.5).sum()
  let contents = outline(title: none, depth: 2)
  if entries <= 54 { contents } else {
    // Two columns of about equal length, where one page holds them.
    layout(page => {
      let tall = measure(width: (page.width - 20pt) / 2, contents).height / 2 + 40pt
      block(height: if tall < 620pt { tall } else { auto }, columns(2, gutter: 20pt, contents))
    })
  }
}

#for part in filing.parts {
  // Exhibits of the same orientation share their pages.
  let runs = ((),)
  for each in part.exhibits {
    let starts = runs.last().any(other => {
      other.landscape != each.landscape or (each.new_page and not other.is_slight)
    })
    if starts { runs.push(()) }
    runs.last().push(each)
  }
  for (at, exhibits) in runs.enumerate() {
    let top = if exhibits.any(each => each.new_page) { 88pt } else { 66pt }
    let margin = (x: 54pt, top: top, bottom: 58pt)
    page(flipped: exhibits.any(each => each.landscape), margin: margin, {
      if at == 0 {
        numbered(1, part.letter, part.title)
        prose(part.prose)
      }
      for (place, each) in exhibits.enumerate(start: 1) {
        exhibit(each, with-next: place == exhibits.len() - 1 and exhibits.last().is_slight)
      }
    })
  }
}
