"""Reading PDFs back."""

import pypdfium2
import zxingcpp


def pdf_pages(pdf):
    """Each page's text, with every run of white space as one plain space."""
    pages = pypdfium2.PdfDocument(pdf)
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pages]


def pdf_text(pdf):
    return " ".join(pdf_pages(pdf))


def qr_codes(pdf):
    """What a scanner reads from the pages at 200 dpi."""
    pictures = [page.render(scale=200 / 72).to_pil() for page in pypdfium2.PdfDocument(pdf)]
    return [code.text for picture in pictures for code in zxingcpp.read_barcodes(picture)]
