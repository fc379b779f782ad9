// The summary of a case. Its data comes from `tariffs.case_summary`.
#import "style.typ": *

#set document(title: data.frame.title)
#show: sheet.with(data.frame)

#masthead(data.number, subtitle: data.subtitle)

#for part in data.parts {
  if part.heading != "" { section(part.heading) }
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
