// A form is a letter with marks in place of its own values, from `common.stencils.forms`.
// Each mark prints nothing, and tells where its value would stand and how it would look.

#let blank(mark, width, height, fill, weight: "regular", is-right: false, body) = box(width: width, {
  let fill = rgb(fill).components(alpha: false).map(part => part / 100%)
  let look = (height: height.pt(), fill: fill, weight: weight, is_right: is-right)
  body
  place(bottom + left, [#metadata((mark: mark.slice(3, -3), ..look))<blank>])
  place(bottom + right, [#metadata(none)<blank-end>])
})

#let is-blank(value) = type(value) == dictionary

#let blank-shape(value, width, height, fill: black) = blank(
  value.blank,
  width,
  height,
  fill,
  block(height: height, spacing: 0pt),
)

// A text's blank takes all the room that is left on its line.
#let with-blanks(letter, body) = if "is_form" not in letter { body } else {
  show regex("\u{e000}[a-z_0-9:]+\u{e001}"): mark => context {
    let look = (weight: text.weight, is-right: align.alignment.x == right)
    blank(mark.text, 1000fr, text.size, text.fill, ..look, hide("x"))
    // A line with no text of its own would take its height from the break that ends it.
    hide("\u{200b}")
  }
  body
}
