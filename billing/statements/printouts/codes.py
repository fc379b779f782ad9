import zxingcpp

from common.pdf import packed

#: Any of the eight masks gives a valid code, and choosing among them takes most of the time.
MASK = 2


def qr_code(text: str) -> str:
    """The code's modules as grey levels, row by row, with no margin."""
    kind = zxingcpp.BarcodeFormat.QRCode
    code = zxingcpp.create_barcode(text, kind, ec_level="M", data_mask=MASK)
    picture = code.to_image(add_quiet_zones=False)
    return packed(memoryview(picture).tobytes())  # type: ignore[arg-type]
