// Lays out the blocks of document.py. Strings are always set as they are, never as markup.

#let report = json(bytes(sys.inputs.document))

#let (ink, soft, rule, wash, blue) = ("1f2933", "56626e", "d9dee3", "f4f6f8", "0b62a4").map(rgb)
#let dark = (plain: soft, pass: rgb("1a7f4b"), fail: rgb("c0272d"), warning: rgb("b85c00"))
#let light = (
  plain: none, pass: rgb("e9f6ee"), fail: rgb("fdecec"), warning: rgb("fff5e6"), chosen: rgb("e8f2fa"),
)
#let small = text.with(size: 7pt, fill: soft)

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8pt, fill: ink, lang: "en")
#set par(leading: 0.6em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 45.6pt, top: 48pt, bottom: 52pt),
  footer: grid(
    columns: (1fr, auto),
    gutter: 1em,
    small(report.footer),
    small(context [Page #counter(page).display() of #counter(page).final().first()]),
  ),
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 0.9em, inset: (bottom: 4pt), stroke: (bottom: 1pt + ink), sticky: true,
  text(size: 12pt, it.body),
)
#show heading.where(level: 2): set text(size: 10pt, fill: blue)
#show heading.where(level: 2): set block(above: 2em)

// A long file name or checksum may break between boxes, which add no character to it.
#let breakable(body) = {
  show regex("\S{25,}"): word => word.text.clusters().chunks(16).map(part => box(part.join())).join()
  body
}

#let caption(it) = block(above: if it.title == "" { 0.9em } else { 1.6em }, below: 0.6em, sticky: true, {
  if it.title != "" { strong(it.title) }
  if it.note != "" { block(above: 0.55em, small(it.note)) }
})

#let paragraph(it) = {
  let body = { if it.title != "" { strong(it.title) + " " }; it.text }
  if it.tone == "plain" { block(sticky: true, body) } else {
    block(
      width: 100%, inset: 5pt, spacing: 0.7em, breakable: false, fill: light.at(it.tone),
      stroke: (left: 2pt + dark.at(it.tone)), body,
    )
  }
}

#let remark((label, words, tone)) = block(
  width: 100%, inset: (x: 5pt, y: 3.5pt), spacing: 2pt, breakable: false, fill: light.at(tone),
  stroke: (left: 2pt + if tone == "plain" { rule } else { dark.at(tone) }),
  text(size: 7.5pt, grid(columns: (58pt, 1fr), text(fill: dark.at(tone), strong(label)), words)),
)

#let card(it) = block(
  width: 100%, above: 1.5em, inset: 9pt, radius: 4pt, stroke: 0.6pt + rule, breakable: false, sticky: true,
  {
    let verdict = text(fill: white, weight: "bold", it.verdict)
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      text(size: 10pt, fill: blue, weight: "bold", it.title) + linebreak() + small(it.subtitle),
      box(fill: dark.at(it.tone), inset: 5pt, radius: 2pt, verdict),
    )
    grid(columns: (1fr,) * it.facts.len(), gutter: 1em, ..it.facts.map(((label, value, detail)) => {
      stack(spacing: 5pt, small(label), text(size: 15pt, weight: "bold", value), small(detail))
    }))
  },
)

#let figures(it) = {
  let tone(row) = it.tones.at(str(row - 1), default: "plain")
  let sides = it.sides.clusters()
  caption(it)
  set text(size: it.size * 1pt)
  set table.cell(breakable: false)
  block(breakable: it.rows.len() > 15, table(
    columns: it.widths.map(width => width * 1fr),
    align: (x, y) => (if sides.at(x) == "<" { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.4pt + rule }),
    fill: (x, y) => light.at(tone(y)),
    table.header(..it.headings.map(strong)),
    ..it.rows.flatten(),
  ))
}

#let drawing(svg, width) = image(bytes(svg), format: "svg", width: width)

#let charts(it) = {
  caption(it)
  grid(columns: (1fr,) * it.columns, row-gutter: 8pt, ..it.charts.zip(it.svg).map((((label, span), svg)) => {
    let words = pad(left: 12pt, right: 4pt, text(size: 6.3pt, fill: soft, label))
    grid.cell(colspan: span, breakable: false, stack(spacing: 2pt, drawing(svg, 100%), words))
  }))
  let swatch(colour) = box(width: 10pt, height: 2pt, baseline: -2pt, fill: rgb(colour))
  it.key.map(((label, colour)) => box(swatch(colour) + " " + small(label))).join(h(1em))
}

#let signatures(it) = block(breakable: false, table(
  columns: (auto,) + (1fr,) * it.headings.len(),
  rows: (auto, 30pt),
  align: horizon,
  stroke: 0.5pt + soft,
  [], ..it.headings.map(strong),
  ..it.lines.map(line => (strong(line), ..it.headings.map(_ => []))).flatten(),
))

#let listing(it) = {
  caption((title: it.title, note: ""))
  set text(font: "DejaVu Sans Mono", size: 6.5pt)
  // Lines side by side, so that a long method takes a third of the room.
  let lines = it.text.trim().split("\n")
  let columns = lines.chunks(calc.ceil(lines.len() / 3)).map(column => column.join("\n").trim())
  let body = grid(columns: (1fr,) * columns.len(), gutter: 1em, ..columns)
  block(width: 100%, fill: wash, inset: 7pt, breakable: lines.len() > 120, body)
}

#let setters = (
  Heading: it => heading(level: it.level, it.text),
  Paragraph: paragraph,
  Remarks: it => block(breakable: true, it.remarks.map(remark).join()),
  Quote: it => block(width: 100%, fill: wash, inset: 8pt, radius: 4pt, breakable: false, {
    strong(it.title)
    par(text(size: 7.5pt, it.text))
  }),
  Card: card,
  Table: figures,
  Picture: it => block(breakable: false, above: 1.5em, caption(it) + align(center, drawing(it.svg.first(), 100%))),
  Listing: listing,
  Signatures: signatures,
  Charts: it => block(breakable: it.charts.len() > 4, above: 1.6em, charts(it)),
)

// Each chapter that opens a page is set apart, which lets Typst set them side by side.
#let chapters = ((),)
#for it in report.blocks {
  if it.at("new_page", default: false) { chapters.push(()) }
  chapters.last().push(it)
}
#for (number, blocks) in chapters.enumerate() {
  // A loose page must say which chapter, and so which analyte, it belongs to.
  let opened = blocks.filter(it => it.at("level", default: 0) == 1)
  let name = if number > 0 and opened.len() == 1 { blocks.first().text }
  page(header: align(right, small(name)), {
    if number == 0 {
      text(size: 16pt, weight: "bold", report.title)
      block(above: 0.9em, small(report.subtitle))
    }
    for it in blocks {
      let body = setters.at(it.kind)(it)
      if it.unbroken { breakable(body) } else { body }
    }
  })
}
