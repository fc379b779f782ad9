// A tariff's prices by area: groups across, each with a net and a gross column.
#import "letter.typ": *
#set document(title: data.frame.title)
#show: sheet.with(data.frame, flipped: true)

#let label-width = 61mm
#let price-width = 204mm / (2 * data.across)

#let heading-of((symbol, description)) = table.cell(colspan: 2, align: center + top, {
  bold(symbol)
  if description != "" { linebreak() + small(description) }
})

#let prices(cell) = if cell.len() == 2 {
  (cell.first(), text(fill: muted, cell.last()))
} else {
  table.cell(colspan: 2, align: center, text(fill: muted, cell.first()))
}

#let area-table(area) = table(
  columns: (label-width, ..(price-width,) * (2 * area.groups.len())),
  align: (column, _) => if column == 0 { left } else { right },
  stroke: (column, _) => ruled + (left: if calc.odd(column) { hairline }),
  fill: (_, row) => if row < 2 { shade },
  inset: (x: 3pt, y: 3pt),
  table.cell(rowspan: 2, none),
  ..area.groups.map(heading-of),
  ..data.sides.map(small) * area.groups.len(),
  ..area.rows.map(row => (row.label, ..row.cells.map(prices))).flatten(),
)

#letterhead(data)
#v(22mm)
#facts(data.facts)
#small(data.notes.join("\n"))

#set text(size: 8.5pt)
#for area in data.areas {
  section(area.name)
  block(breakable: false, {
    area-table(area)
    if area.formulas != () { block(above: 2mm, small(area.formulas.map(box).join(h(6mm) + " "))) }
  })
}

#if data.fees != () {
  section(data.fees_title)
  block(breakable: false, listing(
    (label-width, 2 * price-width, 2 * price-width),
    ("", ..data.sides.map(side => side + " [zł/m]")),
    data.fees,
    figures: (1, 2),
  ))
}
