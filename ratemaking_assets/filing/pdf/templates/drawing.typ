// Draws the shapes of drawing.py.

#let at(x, y, body) = place(top + left, dx: x * 1pt, dy: y * 1pt, body)

#let shapes = (
  box: (x, y, width, height, color) => at(x, y, rect(
    width: width * 1pt,
    height: height * 1pt,
    fill: rgb(color),
  )),
  line: (points, color, thickness) => at(0, 0, curve(
    stroke: (paint: rgb(color), thickness: thickness * 1pt, join: "round"),
    curve.move(points.first().map(length => length * 1pt)),
    ..points.slice(1).map(point => curve.line(point.map(length => length * 1pt))),
  )),
  dot: (x, y, color) => at(x - 1.6, y - 1.6, circle(radius: 1.6pt, fill: rgb(color))),
  // The box is wider than any label, so that none wraps.
  text: (x, y, words, side, color, size, weight) => {
    let (shift, side) = (left: (0, left), center: (1000, center), right: (2000, right)).at(side)
    let label = text(size * 1pt, fill: rgb(color), weight: weight, words)
    at(x - shift, y - size / 3, box(width: 2000pt, align(side, label)))
  },
)

#let draw(drawing) = block(
  width: drawing.width * 1pt,
  height: drawing.height * 1pt,
  breakable: false,
  for (kind, ..details) in drawing.shapes { shapes.at(kind)(..details) },
)
