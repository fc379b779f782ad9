import zxingcpp


def qr_code(text: str) -> list[int]:
    """The code's modules as grey levels, row by row, with no margin."""
    code = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    return list(memoryview(code.to_image(add_quiet_zones=False)).tobytes())
