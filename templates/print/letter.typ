// The first page's head of a letter to a customer.
#import "stencil.typ": blank-shape, is-blank, with-blanks
#import "style.typ": *

// The reverse of `common.pdf.packed`.
#let unpacked(source) = bytes(json(bytes(source)))

#let logos = (:)
#for (key, png) in data.logos {
  logos.insert(key, image(unpacked(png), width: 40mm, height: 14mm, fit: "contain"))
}

// `modules` are the grey levels of a square, row by row.
#let qr-code(modules, size) = if is-blank(modules) { blank-shape(modules, size, size) } else {
  let modules = unpacked(modules)
  let side = int(calc.sqrt(modules.len()))
  let format = (encoding: "luma8", width: side, height: side)
  image(modules, format: format, width: size, scaling: "pixelated")
}

#let party((role, name, details), width: 91mm) = block(
  width: width,
  below: 4.5mm,
  small(role) + "\n" + bold(name) + "\n" + details,
)

// The amount that a page is about, with the facts behind it.
#let outcome((label, amount), pairs) = panel(grid(
  columns: (1fr, 70mm),
  align: horizon,
  inset: 3pt,
  text(fill: muted, label) + block(above: 3mm, text(size: 22pt, fill: accent, bold(amount))),
  facts(pairs, values: right),
))

// Labels at the left and values at the right, a line each. Far cheaper than a grid.
#let one-liners(pairs) = {
  pairs.map(((name, value)) => text(fill: muted, name) + h(1fr) + " " + value).join("\n")
}

// The address starts 115 mm from the left edge and 54 mm from the top, where the right-hand window
// of a DL envelope shows it. Nothing else is printed there down to 84 mm.
#let window((name, address)) = {
  let size = if name.len() + address.len() > 170 { 8pt } else { 10.5pt }
  place(dx: 99mm, dy: 41mm, block(width: 75mm, text(size: size, bold(name) + "\n" + address)))
}

#let brand(logo, sender) = block(width: 84mm, height: 15mm, align(horizon, if logo == none {
  let size = if sender.len() > 150 { 7pt } else if sender.len() > 90 { 9pt } else { 12pt }
  text(size: size, fill: accent, bold(sender))
} else { logos.at(logo) }))

// The sender, the title and a rule. It takes no room: what follows starts 22 mm lower.
#let letterhead(it) = {
  let title = it.frame.title
  place(brand(it.logo, it.sender))
  place(right, dy: 2.5mm, text(size: if title.len() > 34 { 11pt } else { 17pt }, bold(title)))
  place(right, dy: 9.7mm, text(size: 10pt, fill: muted, it.subtitle))
  place(dy: 17mm, line(length: 100%, stroke: 1.2pt + accent))
}

#let letter(it, body) = sheet(it.frame, {
  letterhead(it)
  place(dx: 99mm, dy: 22mm, block(width: 79mm, one-liners(it.dates)))
  window(it.addressee)
  v(22mm)
  let parties = it.parties.map(party).join()
  // Only very long names need more than the height beside the window.
  if it.parties.flatten().join().len() < 400 { block(spacing: 0pt, height: 50mm, parties) } else {
    block(spacing: 0pt, grid(columns: 2, parties, block(height: 50mm), inset: (bottom: 2mm)))
  }
  body
})
