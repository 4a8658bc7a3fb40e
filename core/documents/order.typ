// An order on paper. Every text comes from pdf.py as a string, which Typst draws and never evaluates.
#let order = json(bytes(sys.inputs.order))

#set document(title: order.title + ": " + order.number, author: order.commission, date: none)
// Libertinus and New Computer Modern are built into Typst. The others are in fonts/.
#set text(
  size: 11.5pt,
  lang: "en",
  region: "IN",
  hyphenate: false,
  top-edge: 0.68em, // the same in every font, so that neighbouring cells share a baseline
  font: (
    "Libertinus Serif",
    "Noto Serif Devanagari",
    "Noto Serif Bengali",
    "Noto Serif Gujarati",
    "Noto Serif Gurmukhi",
    "Noto Serif Kannada",
    "Noto Serif Malayalam",
    "Noto Serif Tamil",
    "Noto Serif Telugu",
    "Noto Sans Oriya",
    "New Computer Modern Math",
  ),
)
#set par(leading: 0.7em, spacing: 1.15em)
#show title: set text(size: 14pt)
#show title: set block(above: 20pt, below: 14pt, sticky: true)
#show heading: set text(size: 12pt)
#show heading: set block(above: 18pt, below: 11pt)

// Typst lets a long word run off the page. An empty box is a place to break that adds nothing to copied text.
#show regex("\S{" + str(order.longest_word + 1) + ",}"): word => word.text.clusters().join(box())

#let caution = if order.caution != "" {
  block(width: 100%, stroke: 0.8pt, inset: 5pt, align(center, text(10pt, weight: "bold", order.caution)))
}

#let footer = context {
  set text(9pt)
  grid(
    columns: (1fr, auto),
    column-gutter: 2em,
    order.number, [Page #counter(page).display() of #counter(page).final().first()],
  )
}

#let pages(size, body) = context {
  let side = size.side_margin * 1pt
  let caution-height = measure(caution, width: size.width * 1pt - 2 * side).height
  page(
    width: size.width * 1pt,
    height: size.height * 1pt,
    margin: (x: side, top: calc.max(60pt, caution-height + 44pt), bottom: 60pt),
    header: caution,
    header-ascent: 14pt,
    footer: footer,
    body,
  )
}

#let draw-row(row, across) = if row.style == "section" {
  // As a header it is never left alone at the foot of a page.
  let cell = table.cell(colspan: across, align: left, fill: luma(244), strong(row.cells.first()))
  table.header(level: 2, repeat: false, cell)
} else if row.style == "total" {
  row.cells.map(strong)
} else {
  row.cells
}

#let draw-table(part) = {
  if part.caption != "" {
    block(sticky: true, above: 14pt, below: 7pt, text(10.5pt, weight: "bold", part.caption))
  }
  set text(part.type_size * 1pt, number-width: "tabular")
  set par(leading: 0.55em)
  set table.cell(breakable: part.rows_may_split)
  let labels = part.columns.map(column => table.cell(fill: luma(230), {
    strong(column.label)
    if column.unit != "" { linebreak() + column.unit }
  }))
  let fits-a-page = part.rows.len() <= 20 and part.rows.all(row => row.cells.all(cell => cell.len() < 60))
  block(below: 14pt, breakable: not fits-a-page, table(
    columns: part.widths.map(width => width * 1pt),
    align: part.columns.map(column => if column.is_figure { right } else { left }),
    inset: (x: order.cell_padding * 1pt, y: 0.4em),
    stroke: 0.4pt,
    table.header(..labels),
    ..part.rows.map(row => draw-row(row, part.columns.len())).flatten(),
  ))
}

#let draw(each, level: 1) = if each.kind == "heading" {
  heading(level: level, each.text)
} else if each.kind == "table" {
  draw-table(each)
} else if each.number == none {
  par(text(9.5pt, each.text))
} else {
  grid(columns: (30pt, 1fr), str(each.number) + ".", par(justify: true, each.text))
}

#let opening = {
  align(center, {
    set par(spacing: 0.9em)
    if order.local_name != "" { par(text(15pt, weight: "bold", order.local_name)) }
    par(text(15pt, weight: "bold", order.commission))
    if order.address != "" { par(text(10pt, order.address)) }
  })
  line(length: 100%, stroke: 0.8pt)
  align(center, text(12pt, weight: "bold", order.number))
  block(above: 18pt, grid(
    columns: (96pt, 1fr),
    row-gutter: 12pt,
    strong[Coram:], order.coram.join("\n"),
    strong[Date of order:], order.dated,
    strong[In the matter of:], order.matter,
  ))
  for party in order.parties {
    block(breakable: false, grid(
      columns: (96pt, 2fr, 1fr),
      align: (left, left, right + bottom),
      none, party.name, if party.role != "" { "… " + party.role },
    ))
  }
  align(center, title(order.title))
}

#let closing = block(breakable: false, above: 0pt, width: 100%, {
  // The room above each name is for signing.
  for name in order.coram { align(right, block(inset: (top: 32pt), strong(name))) }
  par[Place: #order.place \ Date: #order.dated]
})

#pages(order.page, {
  opening
  for (number, each) in order.blocks.enumerate(start: 1) {
    let is-kept = order.keeps_last_paragraph and number == order.blocks.len()
    if is-kept { block(sticky: true, draw(each)) } else { draw(each) }
  }
  closing
})

#for annexure in order.annexures {
  pages(annexure.page, {
    align(center, heading(annexure.title))
    for each in annexure.blocks { draw(each, level: 2) }
  })
}
