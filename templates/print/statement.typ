// Statements and corrections, worded by `billing.printing.statements`.
//
// A month-end prints tens of thousands. Typst lays a cell of unknown height out twice, so what has
// a known size is given that size, or is placed.
#import "letter.typ": *

#let payment(it) = {
  block(width: 100%, height: 31mm, fill: tint, radius: 3pt, inset: (x: 4mm), spacing: 0pt, {
    place(dy: 4.5mm, text(fill: muted, it.label))
    place(dy: 9.5mm, text(size: 22pt, fill: accent, bold(it.amount)))
    place(dy: 18.5mm, block(width: 59mm, small(it.words)))
    place(horizon, dx: 63mm, block(width: 84mm, for (name, value) in it.facts {
      block(spacing: 3.2mm, box(width: 29mm, text(fill: muted, name + " ")) + bold(value))
    }))
    if it.code != none {
      place(right, dy: 3mm, qr-code(it.code, 21mm))
      place(right, dx: 2mm, dy: 26.5mm, block(width: 25mm, align(center, small(it.caption))))
    }
  })
  if it.balance != "" { block(above: 3mm, inset: (x: 4pt), it.balance) }
}

#let row-height = 5.6mm
#let wide = table.cell.with(colspan: 6, align: left)

// A slice's heading is a header, so that it stays with its lines and repeats after a page break.
#let slice-heading(point, terms, working, subtotal) = table.header(level: 2, wide(
  fill: shade,
  inset: (x: 4pt, y: 5.5pt),
  {
    bold(point) + h(3mm) + terms
    if subtotal != "" { h(1fr) + " " + box(bold(subtotal)) }
    if working != "" { "\n" + small(working) }
  },
))

#let charge-cells((kind, ..cells)) = if kind == "line" {
  let (name, working, ..figures) = cells
  (if working == "" { name } else { name + "\n" + small(working) }, ..figures)
} else if kind == "head" {
  (slice-heading(..cells),)
} else {
  (wide(stroke: none, text(size: 8pt, fill: accent, bold(cells.first()))),)
}

#let fits-one-line((kind, ..cells)) = {
  kind == "line" and cells.at(0).len() < 45 and cells.at(1) == "" and cells.at(3).len() < 23
}

#let charges(columns, rows) = table(
  columns: (1fr, 26mm, 33mm, 13mm, 11mm, 24mm),
  rows: (row-height, ..rows.map(row => if fits-one-line(row) { row-height } else { auto })),
  align: (left, right, right, right, right, right),
  stroke: ruled,
  inset: (x: 4pt, y: 4.8pt),
  table.header(..columns.map(small)),
  ..rows.map(charge-cells).join(default: ()),
)

#let totals(it) = {
  grid(
    columns: (24mm, 24mm, 22mm, 24mm),
    rows: row-height,
    align: (left, right, right, right),
    stroke: ruled,
    inset: (x: 4pt, y: 4.8pt),
    ..it.header.map(small),
    ..it.rows.join(default: ()),
    ..it.total.map(cell => grid.cell(fill: tint, stroke: none, bold(cell))),
  )
  if it.split != "" { block(above: 2mm, inset: (x: 4pt), small(it.split)) }
}

#let small-print(title, body) = block(
  above: 4mm,
  inset: (x: 4pt),
  text(size: 7.5pt, bold(title) + "\n" + text(fill: muted, body)),
)

#let (slot, bar, tallest) = (8.4mm, 5.6mm, 15mm)

// One figure under or over each month.
#let slots(figures, fill) = grid(
  columns: (slot,) * figures.len(),
  rows: 3mm,
  align: center,
  ..figures.map(figure => text(size: 6.5pt, fill: fill, figure)),
)

#let chart(months, bars) = {
  for (at, height, figure) in bars {
    let fill = if at == months.len() - 1 { accent } else { rgb("c3cad3") }
    let (dx, height) = (at * slot, height * tallest)
    let column = rect(width: bar, height: height, fill: fill)
    place(bottom, dx: dx + (slot - bar) / 2, dy: -4mm, column)
    place(bottom + center, dx: dx + slot / 2 - 50%, dy: -5mm - height, text(size: 6.5pt, figure))
  }
  place(bottom, dy: -4mm, line(length: months.len() * slot, stroke: hairline))
  place(bottom, slots(months, muted))
}

#let caption(title) = text(size: 10pt, fill: accent, bold(title))

#let consumption(it) = {
  let height = calc.max(29mm, 14mm + 7mm * it.year_facts.len())
  block(width: 100%, height: height, breakable: false, above: 7mm, {
    place(caption(it.title))
    chart(it.months, it.bars)
    place(right, block(width: 62mm, align(left, {
      block(below: 3.5mm, caption(it.year_title))
      if it.year_facts != () { block(width: 100%, one-liners(it.year_facts)) }
      small(it.year_note)
    })))
  })
}

#let ksef(it) = grid(
  columns: (22mm, 54mm),
  column-gutter: 3mm,
  pad(top: 2mm, link(it.link, qr-code(it.code, 22mm))),
  pad(top: 2mm, text(size: 8pt, it.label + "\n" + bold(it.number)) + "\n" + small(it.hint)),
)

// The KSeF block comes after issue. It takes the room beside the totals, so little else moves.
#let closing(vat, lodged) = block(above: 3mm, breakable: false, {
  let sums = block(width: 94mm, totals(vat))
  if lodged == none { pad(left: 84mm, sums) } else {
    grid(columns: (84mm, 94mm), ksef(lodged), sums)
  }
})

#set document(title: data.title)

#for it in data.letters {
  letter(it, {
    payment(it.payment)
    if it.correction != () { block(above: 4mm, inset: (x: 4pt), facts(it.correction)) }
    for (title, rows) in it.tables {
      if title == "" { v(1mm) } else { section(title) }
      charges(it.columns, rows)
    }
    closing(it.totals, it.ksef)
    if it.basis.text != "" { small-print(it.basis.title, it.basis.text) }
    if it.basis.blends != "" { small-print(it.basis.blends_title, it.basis.blends) }
    if it.consumption != none { consumption(it.consumption) }
  })
}
