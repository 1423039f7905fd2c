// The width in ems of each letter given, in regular and in bold type.

#set text(font: "Libertinus Serif", size: 1pt)
#let widths(weight) = json("data.json").map(letter => (
  letter,
  measure(text(weight: weight, letter.replace(" ", "\u{a0}"))).width.pt(),
))
#context [#metadata(("regular", "bold").map(widths)) <widths>]
