"""PDF files from the Typst layouts in `templates/print/`.

A layout gets its data as JSON and never as source, so whatever a user typed stays text.
"""

import os
import shutil
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, date, datetime, time
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import font_source_sans_pro
import pypdfium2
import typst
from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from common.processes import helper_processes

UNDATED = date(2000, 1, 1)
FONT_FOLDER = Path(font_source_sans_pro.__file__).parent / "files"

#: All that a layout may import.
_SHARED_LAYOUTS = ("letter.typ", "stencil.typ", "style.typ")
_JSON = DjangoJSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":"))
_BYTE_VALUES = [str(value) for value in range(256)]

_processes: list[ProcessPoolExecutor] = []
_pdfium = threading.Lock()  # the library is not thread-safe


def render_pdf(layout: str, data: Any, *, dated: date = UNDATED) -> bytes:
    """Typeset `templates/print/<layout>`. The same data and date give the same bytes."""
    return order_pdf(layout, data, dated=dated)()


def order_pdf(layout: str, data: Any, *, dated: date = UNDATED) -> Callable[[], bytes]:
    """Call the result for the file. Typesetting processes, if there are any, begin at once."""
    return order(partial(typeset, layout, encode(data), dated=dated))


def order(work: Callable[[], bytes]) -> Callable[[], bytes]:
    return _processes[-1].submit(work).result if _processes else work


@contextmanager
def typesetting_processes(count: int) -> Iterator[None]:
    """Meanwhile all threads typeset in other processes: Typst's threads slow each other down."""
    with helper_processes(count, _become_typesetter) as pool:
        _processes.append(pool)
        try:
            yield
        finally:
            _processes.pop()


def _become_typesetter() -> None:
    os.environ["RAYON_NUM_THREADS"] = "1"


def encode(data: Any) -> str:
    return _JSON.encode(data)


def packed(picture: bytes) -> str:
    """Bytes for a layout. Typst hashes a list's every item each time that it is passed on."""
    return f"[{','.join([_BYTE_VALUES[byte] for byte in picture])}]"


def typeset(layout: str, encoded: str, *, dated: date = UNDATED) -> bytes:
    """The part that is Typst's alone. It runs outside Python's global lock."""
    with compiler_for(layout, encoded) as compiler:
        return compiled(compiler, dated)


@contextmanager
def compiler_for(layout: str, encoded: str) -> Iterator[typst.Compiler]:
    # The data goes in a file beside a copy of the layouts. Given as `sys.inputs`, it would make
    # Typst forget, with each call, all that it has laid out before.
    with TemporaryDirectory(prefix="taryfikator-print-") as folder:
        root = Path(folder)
        for name, source in _sources(layout).items():
            (root / name).write_bytes(source)
        (root / "data.json").write_bytes(encoded.encode())
        yield typst.Compiler(root / layout, root=root, font_paths=_fonts())


def compiled(compiler: typst.Compiler, dated: date) -> bytes:
    moment = datetime.combine(dated, time(12), UTC)
    pdf = compiler.compile(format="pdf", timestamp=moment, pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def join_pdfs(sources: Sequence[Path], target: Path) -> None:
    if len(sources) == 1:
        shutil.copyfile(sources[0], target)
    elif _processes:
        _processes[-1].submit(_join, sources, target).result()
    else:
        _join(sources, target)


def _join(sources: Sequence[Path], target: Path) -> None:
    with _pdfium, closing(pypdfium2.PdfDocument.new()) as whole:
        for source in sources:
            with closing(pypdfium2.PdfDocument(source)) as piece:
                whole.import_pages(piece)
        whole.save(target)


def page_picture(pdf: bytes, number: int, width: int = 1400) -> bytes | None:
    """A page, counted from 1, as a JPEG; None if the file has no such page or cannot be opened."""
    picture = BytesIO()
    try:
        with _pdfium, closing(pypdfium2.PdfDocument(pdf)) as document:
            if not 1 <= number <= len(document):
                return None
            with closing(document[number - 1]) as page:
                # However long the page claims to be, its picture stays of a bounded size.
                scale = width / max(page.get_width(), page.get_height() / 2)
                with closing(page.render(scale=scale)) as bitmap:
                    bitmap.to_pil().convert("RGB").save(picture, "JPEG", quality=85)
    except pypdfium2.PdfiumError:
        return None
    return picture.getvalue()


def page_frame(title: str, *, footer: str = "", watermark: str = "") -> dict[str, str]:
    """What `sheet` in `style.typ` puts around each page, in the active language."""
    return {
        "title": str(title),
        "footer": str(footer),
        "watermark": str(watermark),
        "language": (get_language() or settings.LANGUAGE_CODE)[:2],
        "page": _("Page %(page)s of %(pages)s") % {"page": "{page}", "pages": "{pages}"},
    }


def pdf_response(pdf: bytes, name: str, *, download: bool = False) -> HttpResponse:
    """Show the file in the browser, or offer to save it. `name` has no suffix."""
    disposition = content_disposition_header(download, f"{file_stem(name)}.pdf") or ""
    return HttpResponse(
        pdf, content_type="application/pdf", headers={"Content-Disposition": disposition}
    )


def file_stem(name: str) -> str:
    """A document's number or code as a file name that is safe on any system."""
    return "".join(letter if letter.isalnum() or letter in "-_" else "-" for letter in name)


def _sources(layout: str) -> dict[str, bytes]:
    folder = Path(settings.BASE_DIR) / "templates" / "print"
    return {name: (folder / name).read_bytes() for name in (layout, *_SHARED_LAYOUTS)}


@cache
def _fonts() -> typst.Fonts:
    """No font of the machine is used. Typst's own supply the symbols that ours lacks."""
    return typst.Fonts(include_system_fonts=False, font_paths=[FONT_FOLDER])
