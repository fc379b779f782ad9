// Statements and corrections, worded by `billing.printing.statements`.
#import "letter.typ": *

#let payment(it) = {
  let sum = (
    text(fill: muted, it.label)
      + "\n"
      + text(size: 21pt, fill: accent, bold(it.amount))
      + "\n"
      + small(it.words)
  )
  let code = if it.code != none {
    align(center, stack(spacing: 2.2mm, qr-code(it.code, 21mm), small(it.caption)))
  }
  panel(grid(
    columns: (1fr, 80mm, 21mm),
    column-gutter: 4mm,
    align: horizon,
    sum, facts(it.facts.map(((name, value)) => (name, bold(value)))), code,
  ))
  if it.balance != "" { block(above: 2mm, it.balance) }
}

#let wide = table.cell.with(colspan: 6, align: left)

// A slice's heading is a header, so that it stays with its lines and repeats after a page break.
#let charge-row((kind, ..cells)) = if kind == "line" {
  let (name, working, ..figures) = cells
  (if working == "" { name } else { name + "\n" + small(working) }, ..figures)
} else if kind == "head" {
  let (point, terms, working) = cells
  let heading = bold(point) + h(3mm) + terms
  if working != "" { heading += "\n" + small(working) }
  (table.header(level: 2, wide(fill: shade, inset: 4pt, heading)),)
} else if kind == "part" {
  (wide(stroke: none, text(size: 8pt, fill: accent, bold(cells.first()))),)
} else {
  (table.cell(colspan: 5, align: right, cells.first()), bold(cells.last()))
}

#let charges(columns, rows) = table(
  columns: (1fr, 26mm, 31mm, 13mm, 11mm, 24mm),
  align: (left, right, right, right, right, right),
  stroke: ruled,
  inset: (x: 4pt, y: 3.2pt),
  table.header(..columns.map(small)),
  ..rows.map(charge-row).join(),
)

#let totals(it) = {
  table(
    columns: (1fr, 22mm, 20mm, 24mm),
    align: (left, right, right, right),
    stroke: ruled,
    inset: (x: 4pt, y: 3.2pt),
    ..it.header.map(small),
    ..it.rows.join(),
    ..it.total.map(cell => table.cell(fill: tint, stroke: none, bold(cell))),
  )
  if it.split != "" { block(above: 2mm, inset: (x: 4pt), small(it.split)) }
}

#let footnote-block(title, body) = text(size: 7.5pt, bold(title) + "\n" + text(fill: muted, body))

#let (slot, bar, tallest) = (8.4mm, 5.6mm, 14mm)

#let month-axis(months) = grid(
  columns: (slot,) * months.len(),
  align: center,
  inset: (top: 3pt),
  grid.hline(stroke: hairline),
  ..months.map(month => text(size: 6.5pt, fill: muted, month)),
)

#let chart(months, bars) = {
  block(height: tallest + 3.5mm, below: 0pt, for (at, height, figure) in bars {
    let fill = if at == months.len() - 1 { accent } else { rgb("c3cad3") }
    let dx = at * slot
    place(bottom, dx: dx + (slot - bar) / 2, rect(width: bar, height: height * tallest, fill: fill))
    place(bottom, dx: dx, dy: -height * tallest - 1mm, block(
      width: slot,
      align(center, text(size: 6.5pt, figure)),
    ))
  })
  month-axis(months)
}

#let consumption(it) = block(breakable: false, above: 5mm, grid(
  columns: (13 * slot, 1fr),
  column-gutter: 7mm,
  section(it.title) + chart(it.months, it.bars),
  section(it.year_title) + facts(it.year_facts, values: right) + small(it.year_note),
))

#let ksef(it) = block(breakable: false, above: 5mm, grid(
  columns: (22mm, 1fr),
  column-gutter: 4mm,
  align: horizon,
  link(it.link, qr-code(it.code, 22mm)),
  text(fill: muted, it.label) + "\n" + bold(it.number) + "\n" + small(it.hint),
))

#set document(title: data.title)

#for (id, it) in data.letters.enumerate() {
  letter(it.frame, id, it.logo, it.sender, it.addressee, it.subtitle, it.parties, it.dates, {
    payment(it.payment)
    if it.correction != () { block(above: 4mm, facts(it.correction)) }
    for (title, rows) in it.tables {
      if title != "" { section(title) }
      charges(it.columns, rows)
    }
    block(above: 4mm, breakable: it.basis.text.len() > 2000, grid(
      columns: (1fr, 94mm),
      column-gutter: 7mm,
      pad(top: 3.2pt, footnote-block(it.basis.title, it.basis.text)), totals(it.totals),
    ))
    if it.basis.blends != "" { block(footnote-block(it.basis.blends_title, it.basis.blends)) }
    if it.consumption != none { consumption(it.consumption) }
    if it.ksef != none { ksef(it.ksef) }
  })
}
