// A customer's statement of account. The data comes from `billing.account_printout`.

#import "letter.typ": *

#set document(title: data.frame.title)
#show: letter.with(data)

#outcome(data.result, data.summary)

#v(1mm)
#listing(
  (auto, 1fr, auto, auto, auto, auto),
  data.header,
  data.rows,
  figures: (3, 4, 5),
  totals: (data.total,),
)

#small(data.remarks.join(linebreak()))
