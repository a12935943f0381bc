// The macros that page_writer.py calls; style.tex defines the same ones for LaTeX.
#let accent = rgb(11%, 21%, 36%)
#let grey = luma(36%)
#let hairline = 0.4pt + luma(70%)
#let fonts = ("New Computer Modern", "Libertinus Serif", "New Computer Modern Math", "DejaVu Sans Mono")

// Text.
#let boldtext(body) = text(weight: "bold", body)
#let italictext(body) = text(style: "italic", body)
#let quiet(body) = text(fill: grey, body)
#let small(body) = text(size: 9.1pt, body)
#let faint(body) = text(size: 9.1pt, fill: grey, body)
#let typed(body) = text(font: ("DejaVu Sans Mono", ..fonts), size: 9pt, ligatures: false, body)
#let shrink(width, body) = context {
  let natural = measure(body).width
  if natural <= width { box(body) } else {
    box(scale(width / natural * 100%, reflow: true, box(width: natural + 0.1pt, body)))
  }
}
#let kept = (breakable: false, width: 100%, spacing: 4mm)
#let keep(body) = block(..kept, body)
#let loose(body) = block(width: 100%, spacing: 4mm, body)
#let room(height) = none
#let prose(body) = block(spacing: 2.6mm, width: 100%, par(justify: true, body))
#let listitem(marker, body) = block(spacing: 1.8mm, grid(
  columns: (6mm, 1fr), gutter: 2mm, align(right, marker), par(justify: true, body),
))
#let note(body) = block(spacing: 1.2mm, faint(body))

// Pages.
// A header given directly would be part of every block's style, and no layout could be reused.
// The page numbers are found in this same context: one inside it would cost a third pass.
#let margin-line(n) = {
  let found = query(<margins>)
  if found == () { return }
  let parts = (found.first().value)(str(here().page()), str(counter(page).final().first()))
  box(faint(parts.at(n))) + h(1fr) + box(faint(parts.at(n + 1)))
}
#let paper(size, language, margins, body) = {
  let side = if size == "a4" { 20mm } else { 22.95mm }
  set text(font: fonts, size: 10.5pt, lang: language, hyphenate: false, overhang: false,
    top-edge: 0.76em, bottom-edge: -0.24em)
  set par(leading: 0.3em, spacing: 1.2mm)
  show math.equation: set text(font: ("New Computer Modern Math", ..fonts), weight: 400)
  set page(paper: size, margin: (x: side, y: 24mm), header-ascent: 7mm, footer-descent: 7mm,
    header: context if here().page() > 1 { margin-line(0) }, footer: context margin-line(2))
  [#metadata(margins) <margins>]
  body
}

// The title block.
#let titleblock(institution, title, subtitle, code) = block(
  width: 100%, below: 3mm, inset: (bottom: 3.5mm), stroke: (bottom: 0.9pt + accent),
  grid(columns: (144mm, 1fr), align: (bottom, bottom + right), {
    if institution != [] { block(below: 2.5mm, quiet(institution)) }
    block(text(size: 18pt, weight: "bold", fill: accent, title))
    if subtitle != [] { block(above: 2.5mm, text(size: 12.5pt, subtitle)) }
  }, code),
)
#let fact(width, label, value) = {
  box(width: width, baseline: top, block(below: 1.6mm, faint(label)) + boldtext(value))
  h(3.9mm)
}
#let blankline(width) = box(width: width, height: 6mm, stroke: (bottom: 0.4pt))
#let facts(body) = block(width: 100%, below: 3mm, inset: (bottom: 2.5mm, right: -5mm),
  stroke: (bottom: hairline), body)
#let instructions(body) = small(body)

// Headings.
#let titled(title, aside) = grid(columns: (1fr, auto), gutter: 4mm, align: (left, right + horizon),
  title, aside)
#let exercise(label, title, points) = block(
  sticky: true, breakable: false, above: 9mm, below: 3.5mm, inset: (bottom: 1.6mm),
  stroke: (bottom: 0.5pt + accent),
  titled(text(size: 12.5pt, weight: "bold", fill: accent,
    if label != [] { label + h(1em) } + title), points),
)
#let subheading(title) = block(sticky: true, above: 6mm, below: 3mm, text(fill: accent, boldtext(title)))

// Tables and figures.
// A row of known height needs neither measuring nor padding, which is most of a cell's cost.
#let plainrow = 10.5pt + 2mm
#let ruledtable(widths, aligns, heights, head, cells) = align(center, block(
  spacing: 2mm, stroke: (bottom: 0.8pt), inset: (bottom: 0.4mm),
  grid(
    columns: widths.map(width => width + 4mm), align: aligns.map(side => side + horizon),
    rows: heights,
    inset: (x, y) => if heights.at(y) == auto { (x: 2mm, y: 1mm) }
      else if aligns.at(x) == left { (left: 2mm) } else { 0pt },
    ..if head == () { (grid.hline(stroke: 0.8pt),) } else {
      (grid.header(grid.hline(stroke: 0.8pt), ..head, grid.hline(stroke: 0.5pt)),)
    },
    ..cells,
  ),
))
#let tablecaption(body) = block(sticky: true, width: 100%, below: 2mm, align(center, small(body)))
#let panel(width, body) = box(width: width - 0.05mm, align(center, body))
#let legend(width, body) = box(width: width - 0.05mm, baseline: top, align(center, small(body)))
#let panelgap() = h(1fr)
#let panels(images, legends) = keep(block(width: 100%, below: 1.5mm, images) + block(width: 100%, legends))

// Answer boxes.
#let field(number, width, height) = link("field:" + str(number),
  block(width: width, height: height, stroke: 0.5pt + grey, breakable: false))
#let answer(label, symbol, field, unit, points) = block(breakable: false, spacing: 2.2mm, grid(
  columns: (66mm, 26mm, 40mm, 20mm, 1fr), column-gutter: (2mm, 2mm, 2mm, 0mm),
  align: (left + horizon, right + horizon, horizon, left + horizon, right + horizon),
  label, symbol, field, unit, faint(points),
))
#let question(label, points) = block(sticky: true, below: 2mm, titled(label, faint(points)))
#let explained(symbol, label, points) = block(sticky: true, spacing: 1.4mm, grid(
  columns: (16mm, 1fr, auto), gutter: 3mm, align: (right, left, right), symbol, label, faint(points),
))
#let wideanswer(symbol, field, unit) = block(above: 2mm, grid(
  columns: (26mm, 108mm, 20mm), gutter: 2mm, align: (right + horizon, horizon, left + horizon),
  symbol, field, unit,
))
#let openanswer(field) = field

// Worked and marked steps.
#let stepheading(title, points) = block(sticky: true, inset: (top: 1mm), below: 2mm,
  titled(boldtext(title), faint(points)))
#let working(indent, label, extra, math) = block(spacing: 2.6mm, breakable: false, {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  box(width: indent + extra, inset: (left: 4mm), faint(label)) + math
})
#let result(body) = box(fill: rgb(92%, 94%, 97%), outset: (x: 1.2mm), inset: (y: 1.2mm), body)
#let beside(body) = h(6mm) + box(faint(body))
#let accepted(indent, body) = block(above: 1.6mm, inset: (left: indent), faint(body))
#let toneright(body) = text(fill: rgb(8%, 42%, 22%), body)
#let tonepartial(body) = text(fill: rgb(60%, 36%, 0%), body)
#let tonewrong(body) = text(fill: rgb(68%, 12%, 12%), body)
#let toneblank = quiet
#let tonereview = tonepartial
#let divider() = block(sticky: true, below: 2.5mm, line(length: 100%, stroke: hairline))
#let verdict(mark, label, word, score) = block(
  sticky: true, breakable: false, below: 1.8mm,
  grid(columns: (7mm, 95mm, 48mm, 20mm), align: (left, left, right, right),
    mark, boldtext(label), word, score),
)
#let remark(body) = block(spacing: 1.8mm, inset: (left: 7mm), body)
