// The first page's head of a letter to a customer.
#import "style.typ": *

#let logos = (:)
#for (key, png) in data.logos {
  logos.insert(key, image(bytes(png), width: 40mm, height: 14mm, fit: "contain"))
}

// `modules` are the grey levels of a square, row by row.
#let qr-code(modules, size) = {
  let side = int(calc.sqrt(modules.len()))
  let format = (encoding: "luma8", width: side, height: side)
  image(bytes(modules), format: format, width: size, scaling: "pixelated")
}

#let party((role, name, details)) = small(role) + "\n" + bold(name) + "\n" + details

// The address starts 115 mm from the left edge and 52 mm from the top, where the right-hand window
// of a DL envelope shows it. Nothing else is printed there down to 84 mm.
#let window((name, address)) = {
  let size = if name.len() + address.len() > 170 { 8pt } else { 10.5pt }
  place(dx: 99mm, dy: 39mm, block(width: 75mm, text(size: size, bold(name) + "\n" + address)))
}

#let letter(frame, id, logo, sender, addressee, subtitle, parties, dates, body) = sheet(
  frame,
  id: id,
  {
    window(addressee)
    grid(
      columns: (1fr, auto),
      rows: 17mm,
      column-gutter: 8mm,
      align: (left + horizon, right + horizon),
      if logo == none {
        text(size: if sender.len() > 90 { 8pt } else { 12pt }, fill: accent, bold(sender))
      } else { logos.at(logo) },
      text(size: 17pt, bold(frame.title)) + "\n" + text(size: 10pt, fill: muted, subtitle),
      grid.hline(stroke: 1.2pt + accent),
    )
    block(above: 4mm, below: 3mm, grid(
      columns: (91mm, 8mm, 1fr),
      parties.map(party).join(parbreak()),
      block(height: 50mm),
      facts(dates, values: right),
    ))
    body
  },
)
