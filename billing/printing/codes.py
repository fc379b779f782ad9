import zxingcpp

from common.pdf import packed


def qr_code(text: str) -> str:
    """The code's modules as grey levels, row by row, with no margin."""
    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    return packed(memoryview(code.to_image(add_quiet_zones=False)).tobytes())
