// The summary of a case. Its data comes from `tariffs.case_summary`.
#import "style.typ": *

#set document(title: data.frame.title)
#show: sheet.with(data.frame)

#masthead(data.number, subtitle: data.subtitle)

#for part in data.parts {
  if part.heading != "" { section(part.heading) }
  for each in part.at("tables", default: ()) {
    set text(size: if each.header.len() > 8 { 8pt } else { 9pt }, hyphenate: each.header.len() > 8)
    listing(
      range(each.header.len()).map(column => {
        if column in each.figures or column == each.header.len() - 1 { 1fr } else { auto }
      }),
      each.header,
      each.rows,
      figures: each.figures,
    )
  }
  table(
    columns: (30mm, 1fr),
    stroke: (bottom: hairline, rest: none),
    inset: (x: 0pt, y: 3.5pt),
    ..part
      .rows
      .map(((side, main, aside)) => (
        text(fill: muted, side),
        main + if aside != "" { h(2mm) + text(fill: muted, aside) },
      ))
      .flatten(),
  )
}
