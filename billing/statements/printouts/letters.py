"""What a company's printouts have in common: the first page's head, and the file around them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from billing.statements.models.letterheads import Letterhead
from billing.statements.printouts.language import gettext as _
from billing.statements.printouts.wording import address, joined, tax_number, town
from common.pdf import order, order_pdf, packed, page_frame, render_pdf
from common.stencils.forms import FormMaker
from decisions.models.companies import Company


@dataclass(frozen=True)
class Letter:
    """One document for one customer, worded and ready for its layout."""

    layout: str
    customer_id: int
    #: For its own file, without a suffix.
    name: str
    dated_on: date
    letterhead: Letterhead | None
    data: dict[str, Any]
    #: The text of the e-mail that carries it.
    covering_note: str
    statement_id: int | None = None
    tariff_id: int | None = None
    debt_letter_id: int | None = None

    @property
    def title(self) -> str:
        return self.data["frame"]["title"]

    @property
    def sender(self) -> str:
        return self.data["sender"]


def page_head(
    *, title: str, seller: Mapping[str, Any], letterhead: Letterhead | None, is_draft: bool = False
) -> dict[str, Any]:
    """The frame, logo and footer of anything that a company sends."""
    watermark = joined(is_draft and _("DRAFT"), seller["is_demo"] and _("EXAMPLE"))
    footer = letterhead.footer if letterhead else ""
    return {
        "frame": page_frame(
            title,
            footer=footer or joined(seller["name"], address(seller), tax_number(seller)),
            watermark=watermark,
        ),
        "logo": str(letterhead.pk) if letterhead and letterhead.logo else None,
        "sender": seller["name"],
    }


def addressee(buyer: Mapping[str, Any]) -> list[str]:
    where = buyer.get("mailing") or buyer
    return [where["name"], joined(where["street"], town(where), by="\n")]


def party_block(role: str, party: Mapping[str, Any]) -> list[str]:
    where = party["address"] if "address" in party else address(party)
    return [role, party["name"], joined(where, tax_number(party))]


def covering_note(title: str, facts: Iterable[str], sender: str) -> str:
    paragraphs = [
        _("Dear Customer,"),
        _("Please find attached: %(title)s.") % {"title": title},
        "\n".join(facts),
        f"{_('Yours faithfully')}\n{sender}",
    ]
    return "\n\n".join(paragraphs)


def file_data(letters: Sequence[Letter]) -> dict[str, Any]:
    """All that the layout gets for one file. Each logo is in it once."""
    return {
        "title": letters[0].title if len(letters) == 1 else letters[0].sender,
        "logos": _logos(letter.letterhead for letter in letters),
        "letters": [letter.data for letter in letters],
    }


def render_letters(letters: Sequence[Letter]) -> bytes:
    """Letters of one layout as one PDF. Memory grows with pages, so keep them to a few hundred."""
    return order_letters(letters)()


def order_letters(letters: Sequence[Letter]) -> Callable[[], bytes]:
    dated_on = max(letter.dated_on for letter in letters)
    return order_pdf(letters[0].layout, file_data(letters), dated=dated_on)


def order_stencilled(letters: Sequence[Letter], form_of: FormMaker) -> Callable[[], bytes]:
    """The same pages as `order_letters` gives, sooner if many letters are alike."""
    from common.stencils.press import print_letters  # its libraries are slow to load

    return order(partial(print_letters, letters[0].layout, file_data(letters), form_of))


def render_on_letterhead(
    layout: str,
    data: dict[str, Any],
    *,
    company: Company,
    title: str,
    dated: date,
    is_draft: bool = False,
) -> bytes:
    """A printout of today's data, under the company's present logo and footer."""
    letterhead = company.letterheads.first()
    head = page_head(title=title, seller=vars(company), letterhead=letterhead, is_draft=is_draft)
    return render_pdf(layout, data | head | {"logos": _logos([letterhead])}, dated=dated)


def _logos(letterheads: Iterable[Letterhead | None]) -> dict[str, str]:
    return {str(each.pk): packed(each.logo) for each in set(letterheads) if each and each.logo}
