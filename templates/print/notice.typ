// Notices of new prices, worded by `billing.printing.notices`.
#import "letter.typ": *

#let prices(columns, group) = block(breakable: group.points.len() > 2000, above: 7mm, {
  section(group.title)
  small(group.points)
  listing(
    (1fr, 32mm, 25mm, 27mm, 22mm),
    columns,
    group.rows.map(((name, unit, old, new, change)) => (name, unit, old, bold(new), change)),
    figures: (2, 3, 4),
  )
})

#set document(title: data.title)

#for it in data.letters {
  letter(it, {
    set text(size: 10pt)
    it.opening.join(parbreak())
    for group in it.groups { prices(it.columns, group) }
    block(it.remark)
    section(it.basis_title)
    it.basis.join(parbreak())
    block(above: 10mm, breakable: false, it.closing.first() + "\n" + bold(it.closing.last()))
  })
}
