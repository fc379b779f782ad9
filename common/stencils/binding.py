"""Puts filled-in pages and whole ones together as one file."""

import zlib
from io import BytesIO

import pikepdf
from pikepdf import Name

from common.stencils.cutting import Leaf
from common.stencils.filling import INK, Drawing
from common.stencils.lettering import faces

_DEFLATED = Name.FlateDecode


class Binder:
    """Pages of one form share its content, so the file holds that once."""

    def __init__(self) -> None:
        self._pdf = pikepdf.new()
        self._pages = self._pdf.pages
        self._fonts = {f"/{weight}": face.embed(self._pdf) for weight, face in faces().items()}
        self._saving = self._pdf.make_stream(b"q\n")
        self._forms: dict[Leaf, tuple[pikepdf.Dictionary, pikepdf.Object]] = {}
        self._pictures: dict[bytes, pikepdf.Object] = {}
        #: Their streams are read only when the file is saved.
        self._sources: list[pikepdf.Pdf] = []

    def add_whole(self, leaf: Leaf) -> None:
        self._sources.append(leaf.source)
        self._pages.append(leaf.page)

    def add_filled(self, leaf: Leaf, drawing: Drawing) -> None:
        if leaf not in self._forms:
            self._forms[leaf] = self._bare_page(leaf), self._pdf.copy_foreign(leaf.page.Contents)
        bare, form = self._forms[leaf]
        page = bare.copy()
        own = self._pdf.make_stream(zlib.compress(b"\nQ\n" + drawing.content, 1))
        own["/Filter"] = _DEFLATED
        page["/Contents"] = pikepdf.Array([self._saving, form, own])
        if drawing.links:
            page["/Annots"] = [_link(*each) for each in drawing.links]
        self._pages.append(pikepdf.Page(page))

    def finish(self, title: str) -> bytes:
        file = BytesIO()
        self._pdf.docinfo.Title = title
        self._pdf.save(file, min_version="1.7", deterministic_id=True)
        return file.getvalue()

    def _bare_page(self, leaf: Leaf) -> pikepdf.Dictionary:
        resources = self._pdf.copy_foreign(leaf.page.Resources)
        spaces = resources.ColorSpace
        spaces[INK] = next(space for _name, space in spaces.items() if space[1].N == 3)
        for name, font in self._fonts.items():
            resources.Font[name] = font
        # Each call of Typst brings its own copy of the logo.
        for name, picture in list(resources.get("/XObject", {}).items()):
            resources.XObject[name] = self._pictures.setdefault(picture.read_raw_bytes(), picture)
        size = list(leaf.page.mediabox)
        return pikepdf.Dictionary(Type=Name.Page, MediaBox=size, Resources=resources)


def _link(address: str, corners: list[float]) -> pikepdf.Dictionary:
    action = pikepdf.Dictionary(S=Name.URI, URI=address)
    return pikepdf.Dictionary(
        Type=Name.Annot, Subtype=Name.Link, Rect=corners, Border=[0, 0, 0], A=action
    )
