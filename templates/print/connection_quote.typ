// A quote for a connection to the network.
#import "letter.typ": *
#set document(title: data.frame.title)
#show: sheet.with(data.frame)

#letterhead(data)
#v(22mm)
#grid(columns: (1fr, 1fr), column-gutter: 8mm, ..data.parties.map(party.with(width: 100%)))
#v(3mm)
#outcome(data.result, data.summary)

#section(data.facts_title)
#facts(data.facts)

#if data.rows != () {
  section(data.shares_title)
  listing(
    (1fr, 28mm, 26mm, 26mm, 26mm),
    data.header,
    data.rows,
    figures: (1, 2, 3, 4),
    totals: (data.total,),
  )
}

#v(3mm)
#small(data.basis)
