// A customer's statement of account. The data comes from `billing.account_printout`.

#import "style.typ": *

#set document(title: data.frame.title)
#show: sheet.with(data.frame)

#let party(role, name, ..rest) = [#small(role) \ #bold(name) \ #rest.pos().join(linebreak())]

#masthead(data.title, subtitle: data.period)

#grid(
  columns: (1fr, 1fr, 62mm),
  column-gutter: 6mm,
  party(..data.seller),
  party(..data.customer),
  panel[
    #facts(data.summary, values: right)
    #line(length: 100%, stroke: hairline)
    #data.result.at(0) #h(1fr) #text(size: 12pt, bold(data.result.at(1)))
  ],
)

#v(3mm)
#listing(
  (auto, 1fr, auto, auto, auto, auto),
  data.header,
  data.rows,
  figures: (3, 4, 5),
  totals: (data.total,),
)

#small(data.remarks.join(linebreak()))
