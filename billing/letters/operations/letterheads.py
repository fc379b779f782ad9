from io import BytesIO
from typing import IO

from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from billing.statements.models.letterheads import MAX_FOOTER_LENGTH, Letterhead
from common.errors import Refused
from decisions.models.companies import Company

#: The logo's place on the page, 40 by 14 mm, at about 400 dpi.
LOGO_PIXELS = (630, 220)
MAX_UPLOADED_PIXELS = 30_000_000
MAX_FOOTER_LINES = 3


def set_letterhead(
    *, company: Company, footer: str, logo: IO[bytes] | None = None, keep_logo: bool = True
) -> Letterhead:
    """From now on documents are issued with this. Those already issued keep theirs."""
    lines = [line.strip() for line in footer.splitlines() if line.strip()]
    footer = "\n".join(lines)
    if len(lines) > MAX_FOOTER_LINES or len(footer) > MAX_FOOTER_LENGTH:
        raise Refused(
            _("The footer holds at most %(lines)s lines and %(length)s characters.")
            % {"lines": MAX_FOOTER_LINES, "length": MAX_FOOTER_LENGTH}
        )
    current = company.letterheads.first()
    kept = bytes(current.logo) if current and keep_logo else b""
    return company.letterheads.create(footer=footer, logo=_small_png(logo) if logo else kept)


def _small_png(file: IO[bytes]) -> bytes:
    """Redrawn on white, so that whatever is stored is sure to print."""
    try:
        with Image.open(file, formats=["PNG", "JPEG"]) as upload:
            if upload.width * upload.height > MAX_UPLOADED_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(upload).convert("RGBA")
    except Image.DecompressionBombError:
        raise Refused(_("The logo is too large. Use a picture under 30 megapixels.")) from None
    except (OSError, SyntaxError, ValueError):
        raise Refused(_("The logo must be a PNG or JPEG picture.")) from None
    picture.thumbnail(LOGO_PIXELS)
    # As wide as its place, so that a narrow logo stays at the left margin.
    width = round(picture.height * LOGO_PIXELS[0] / LOGO_PIXELS[1])
    paper = Image.new("RGB", (max(width, picture.width), picture.height), "white")
    paper.paste(picture, mask=picture)
    png = BytesIO()
    paper.save(png, "PNG", optimize=True)
    return png.getvalue()
