// One drawing on a page of its own size.

#import "drawing.typ": draw

#set document(date: none)
#set page(width: auto, height: auto, margin: 16pt, fill: white)
#set text(font: "Libertinus Serif", ligatures: false)
#draw(json("data.json"))
