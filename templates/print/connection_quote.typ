// A quote for a connection to the network.
#import "style.typ": *
#set document(title: data.frame.title)
#show: sheet.with(data.frame)

#masthead(data.frame.title, subtitle: data.applicant, sender: {
  bold(data.company)
  linebreak()
  small(data.company_details.join("\n"))
})
#facts(data.facts)

#v(4mm)
#listing((1fr, 28mm, 26mm, 26mm, 26mm), data.header, data.rows, figures: (1, 2, 3, 4), totals: (data.total,))

#small(data.basis)
