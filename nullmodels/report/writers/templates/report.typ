// The document arrives as JSON. Its strings are shown as they are and never evaluated.
#let doc = json(bytes(sys.inputs.document))
#let (blue, orange, grey) = (rgb("#0072B2"), rgb("#D55E00"), luma(80))

#set document(title: doc.title, date: none)
#set page(paper: "a4", margin: (x: 17mm, y: 20mm), numbering: "1")
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: "en", number-type: "lining")
#set par(leading: 0.55em, spacing: 0.9em)
#set list(spacing: 0.7em)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(size: 11.5pt)
// A hash or a long name may break anywhere rather than run off the page.
#show regex("\S{23,}"): it => it.text.clusters().map(box).join()
#show regex("\b[zpn] = \S+"): box
// Set as two glyphs: as one cluster, every T in the document would be copied out with a tilde.
#show regex("[TC]\u{303}"): it => box(it.text.codepoints().first() + place(top + center, dy: -0.2em, "˜"))

#let small(words) = text(size: 9pt, fill: grey, words)
#let boxed(colour, words) = block(
  width: 100%, inset: (x: 8pt, y: 6pt), stroke: (left: 2.5pt + colour), fill: colour.lighten(92%), words,
)

#let show-cell(cell) = {
  let body = if cell.strong { strong(cell.text) } else { cell.text }
  if cell.shade == none { body } else { table.cell(fill: rgb(cell.shade.first()), text(fill: rgb(cell.shade.last()), body)) }
}

#let show-table(t) = block(breakable: t.rows.len() > 20, above: 1.4em, below: 1.4em, {
  if t.caption != "" { block(sticky: true, below: 0.6em, text(size: 9.5pt, weight: "bold", t.caption)) }
  set text(size: if t.wide { 7.5pt } else { 9pt })
  table(
    columns: t.columns.len(),
    align: (x, y) => (if x < t.keys or (t.prose and x == t.columns.len() - 1) { left } else { right }) + (if y == 0 { bottom } else { top }),
    stroke: none,
    inset: (x: if t.wide { 2.6pt } else { 4.5pt }, y: 3.2pt),
    table.header(table.hline(stroke: 0.9pt), ..t.columns, table.hline(stroke: 0.45pt)),
    ..t.rows.flatten().map(show-cell),
    table.hline(stroke: 0.9pt),
  )
  if t.note != "" { block(above: 0.6em, small(t.note)) }
})

#let show-figure(f) = block(breakable: f.tall, above: 1.2em, below: 1.4em, {
  block(sticky: not f.tall, f.pictures.map(p => box(
    image(bytes(p.svg), format: "svg", width: calc.min(p.width, 6.9) * 1in, alt: p.alt),
  )).join(h(if f.pictures.first().height > 3 { 14pt } else { 2pt }, weak: true)))
  block(above: 0.5em, small(f.caption))
})

#let show-answer(a) = block(above: 1em, below: 1em, {
  let rule = grid.hline(stroke: 0.4pt + luma(200))
  let row(r) = (
    rule,
    {
      show "_": it => it + sym.zws
      show regex("[^\s_]{16,}"): it => it.text.clusters().map(box).join()
      [#strong(r.metric) \ #text(fill: orange.darken(18%), r.observed)]
    },
    image(bytes(r.picture.svg), format: "svg", width: 100%, alt: r.picture.alt),
    {
      strong(text(fill: rgb(r.colour), r.verdict))
      if r.lines.len() > 0 { linebreak(); small(r.lines.join(" ")) }
      if r.warning != "" { linebreak(); text(size: 9pt, fill: orange, r.warning) }
    },
  ).map(part => if part == rule { part } else { grid.cell(breakable: false, part) })
  set text(size: 9.5pt)
  set par(leading: 0.42em)
  grid(columns: (28mm, 86mm, 1fr), align: horizon, inset: (right: 6pt, y: 3pt), ..a.rows.map(row).flatten(), rule)
  block(above: 0.6em, small(a.caption))
})

#text(size: 19pt, weight: "bold", doc.title)
#block(above: 0.9em, text(fill: grey, doc.subtitle))

#for b in doc.blocks {
  if b.type == "Heading" { heading(level: b.level, b.text) }
  else if b.type == "Bullets" { text(size: if b.lead { 11.5pt } else { 1em }, list(..b.items)) }
  else if b.type == "Table" { show-table(b) }
  else if b.type == "Figure" { show-figure(b + (tall: b.pictures.len() > 9 or b.pictures.any(p => p.height > 3))) }
  else if b.type == "Answer" { show-answer(b) }
  else if b.style == "lead" { par(text(size: 12pt, b.text)) }
  else if b.style == "code" { text(font: "DejaVu Sans Mono", size: 7pt, b.text) }
  else if b.style == "warning" { boxed(orange, text(size: 9.5pt, b.text)) }
  else if b.style == "note" { boxed(blue, text(size: 9.5pt, b.text)) }
  else if b.style == "small" { par(small(b.text)) }
  else { for part in b.text.split("\n\n") { par(justify: true, part) } }
}
