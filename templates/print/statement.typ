// Statements and corrections, worded by `billing.statements.printouts.statements`.
//
// A large print run lays out forms of it instead. `billing.statements.printouts.forms` must know
// where each text stands, and of each test of a text's length.
//
// Table cells and nested blocks cost Typst the most, so whatever has a known size is placed. Typst
// remembers a call and a block that it has met before, so what statements have in common is kept
// apart from what is their own.
#import "letter.typ": *

#let payment-fact((name, value), size: 9pt) = block(
  spacing: 3.2mm,
  box(width: 29mm, text(fill: muted, name + " ")) + bold(size: size, value),
)

// A KSeF number as the transfer's title must not break: Polish would repeat its hyphen.
#let payment-facts((..others, last), is-lodged) = {
  others.map(payment-fact).join() + payment-fact(last, size: if is-lodged { 8pt } else { 9pt })
}

#let payment(it, is-lodged) = {
  let height = if it.facts == () { 20mm } else if it.code == none and it.words.len() < 90 {
    27mm
  } else { 31mm }
  block(width: 100%, height: height, fill: tint, radius: 3pt, inset: (x: 4mm), spacing: 0pt, {
    place(dy: 4.5mm, text(fill: muted, it.label))
    place(dy: 9.5mm, text(size: 22pt, fill: accent, bold(it.amount)))
    if it.facts == () { place(right + bottom, dy: -5.4mm, small(it.words)) } else {
      place(dy: 18.5mm, block(width: 59mm, small(it.words)))
      place(horizon, dx: 63mm, block(width: 84mm, payment-facts(it.facts, is-lodged)))
    }
    if it.code != none {
      place(right, dy: 3mm, qr-code(it.code, 21mm))
      place(right, dx: 2mm, dy: 26.5mm, block(width: 25mm, align(center, small(it.caption))))
    }
  })
  if it.balance != "" {
    block(above: 3mm, inset: (x: 4pt), it.balance + if it.remainder != "" { " " + bold(it.remainder) })
  }
}

#let cap-height = 0.66em

// A row of a table. Its figures end at the given distances from the right edge. They are the lines
// of one paragraph, all on one baseline, which costs less than placing each.
#let figure-row(edges, name, figures, working: "", ..style) = {
  let fits-one-line = working == "" and name.len() < 38
  let cells = {
    set text(top-edge: cap-height)
    set par(leading: -cap-height)
    set align(right)
    if fits-one-line { name }
    h(1fr)
    for (edge, figure) in edges.zip(figures) { "\n" + figure + h(edge) }
  }
  block(
    width: 100%,
    height: if fits-one-line { 5.6mm } else { auto },
    inset: (x: 4pt, y: 4.8pt),
    spacing: 0pt,
    breakable: false,
    stroke: ruled,
    ..style,
    if fits-one-line { cells } else {
      block(width: 71mm, name)
      place(top + right, cells)
      if working != "" { block(above: 0.65em, width: 148mm, small(working)) }
    },
  )
}

#let charge-row = figure-row.with((81mm, 48mm, 35mm, 24mm, 0mm))
#let total-row = figure-row.with((46mm, 24mm, 0mm))
#let heading-row = block.with(width: 100%, spacing: 0pt, sticky: true, breakable: false)

#let row((kind, ..cells)) = if kind == "line" {
  let (name, working, ..figures) = cells
  charge-row(name, figures, working: working)
} else if kind == "head" {
  let (point, terms, working, subtotal) = cells
  heading-row(fill: shade, stroke: ruled, inset: (x: 4pt, y: 5.5pt), {
    bold(point) + h(3mm) + terms
    if subtotal != "" { h(1fr) + " " + bold(subtotal) }
    if working != "" { "\n" + small(working) }
  })
} else {
  let label = text(size: 8pt, fill: accent, bold(cells.first()))
  heading-row(inset: (x: 4pt, top: 6pt, bottom: 2pt), label)
}

// A grid repeats the columns' names after a page break, and is slow. A short table needs none.
#let charges((name, ..figures), sections, on-top: false) = {
  let header = small(charge-row(name, figures))
  let rows = sections.map(rows => rows.map(row).join())
  if on-top and sections.map(array.len).sum(default: 0) <= 14 { return block(header + rows.join()) }
  let kept-whole((section, body)) = grid.cell(breakable: section.len() > 14, body)
  grid(columns: 100%, grid.header(header), ..sections.zip(rows).map(kept-whole))
}

#let sums((name, ..figures), ..style) = total-row(name, figures, ..style)

#let totals(it) = {
  small(sums(it.header))
  it.rows.map(sums).join()
  bold(sums(it.total, fill: tint, stroke: none))
  if it.split != "" { block(above: 2mm, inset: (x: 4pt), small(it.split)) }
}

#let small-print(title, body) = block(
  above: 4mm,
  inset: (x: 4pt),
  breakable: body.len() > 2000,
  text(size: 7.5pt, bold(title) + "\n" + text(fill: muted, body)),
)

#let (slot, bar, tallest) = (8.4mm, 5.6mm, 15mm)

// One figure under or over each month.
#let axis(months) = block(
  width: months.len() * slot,
  height: 4mm,
  inset: (top: 1mm),
  stroke: (top: hairline),
  text(size: 6.5pt, fill: muted, months.map(month => box(width: slot, align(center, month))).join()),
)

#let chart(months, bars) = {
  for (at, height, figure) in bars {
    let fill = if at == months.len() - 1 { accent } else { rgb("c3cad3") }
    let (height, column) = if is-blank(height) {
      (tallest, blank-shape(height, bar, tallest, fill: fill))
    } else { (height * tallest, rect(width: bar, height: height * tallest, fill: fill)) }
    let dx = at * slot
    place(bottom, dx: dx + (slot - bar) / 2, dy: -4mm, column)
    place(bottom + center, dx: dx + slot / 2 - 50%, dy: -5mm - height, text(size: 6.5pt, figure))
  }
  place(bottom, axis(months))
}

#let caption(title) = text(size: 10pt, fill: accent, bold(title))

#let last-year(title, facts, note) = place(right, block(width: 62mm, align(left, {
  block(below: 3.5mm, caption(title))
  if facts != () { block(width: 100%, one-liners(facts)) }
  small(note)
})))

#let consumption(it) = {
  let height = calc.max(28mm, 14mm + 7mm * it.year_facts.len())
  block(width: 100%, height: height, inset: (x: 4pt), breakable: false, above: 6mm, {
    place(caption(it.title))
    chart(it.months, it.bars)
    last-year(it.year_title, it.year_facts, it.year_note)
  })
}

#let ksef(it) = grid(
  columns: (22mm, 54mm),
  column-gutter: 3mm,
  pad(top: 2mm, link(it.link, qr-code(it.code, 22mm))),
  pad(top: 2mm, text(size: 8pt, it.label + "\n" + bold(it.number)) + "\n" + small(it.hint)),
)

// The KSeF block comes after issue. It takes the room beside the totals, so little else moves.
#let closing(vat, lodged) = if lodged == none {
  block(above: 3mm, breakable: false, inset: (left: 84mm), totals(vat))
} else {
  block(above: 3mm, breakable: false, grid(columns: (84mm, 94mm), ksef(lodged), totals(vat)))
}

#set document(title: data.title)
// As in a filled-in blank.
#set text(ligatures: false)

#for it in data.letters {
  show: with-blanks.with(it)
  // Counting the pages takes a second pass, which finds one block ready sooner than many.
  letter(it, block(width: 100%, spacing: 0pt, {
    payment(it.payment, it.ksef != none)
    if it.correction != () { block(above: 4mm, inset: (x: 4pt), facts(it.correction)) }
    for (title, sections) in it.tables {
      if title == "" { v(1mm) } else { section(title) }
      charges(it.columns, sections, on-top: it.correction == ())
    }
    closing(it.totals, it.ksef)
    if it.basis.text != "" { small-print(it.basis.title, it.basis.text) }
    if it.basis.blends != "" { small-print(it.basis.blends_title, it.basis.blends) }
    if it.consumption != none { consumption(it.consumption) }
  }))
}
