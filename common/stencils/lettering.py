"""Measures and sets a line in the printouts' font, as Typst would. HarfBuzz reads the font."""

import re
from bisect import bisect
from functools import cache, cached_property, lru_cache
from itertools import accumulate
from operator import add
from typing import NamedTuple

import pikepdf
import uharfbuzz
from pikepdf import Name

from common.pdf import FONT_FOLDER

#: In a PDF, and in this font.
UNITS_PER_EM = 1000
#: Latin letters and common signs, all drawn one after another. Any other text is left to Typst.
_BLOCKS = ((0x20, 0x7E), (0xA0, 0xAC), (0xAE, 0x17F), (0x2013, 0x2026), (0x20AC, 0x20AC))
_FILES = {"regular": "SourceSansPro-Regular", "semibold": "SourceSansPro-Semibold"}
_BREAK = re.compile(r"(?<= )(?=[^ ])|(?<=[-/])(?=[^\d\s-])|(?<=–)(?=\S)")
_END = "\0"
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
3 beginbfrange <0000> <00FF> <0000> <0100> <01FF> <0100> <2000> <20FF> <2000> endbfrange
endcmap CMapName currentdict /CMap defineresource pop end end"""


class DoesNotFit(Exception):
    """The text is too long for its blank, or needs a character or a break that only Typst has."""


class Line(NamedTuple):
    #: The operand of `TJ`.
    shown: str
    #: In thousandths of the font's size.
    width: int


class Face:
    def __init__(self, name: str) -> None:
        self.name = name
        self._face = uharfbuzz.Face((FONT_FOLDER / f"{name}.ttf").read_bytes())
        self._font = uharfbuzz.Font(self._face)
        codes = (code for first, last in _BLOCKS for code in range(first, last + 1))
        self._glyphs = {code: id_ for code in codes if (id_ := self._font.get_nominal_glyph(code))}
        #: By a character and the one after it, which kerning looks at.
        self._advances: dict[str, int] = {}
        self._shown: dict[str, str] = {}
        self.line = lru_cache(maxsize=4096)(self._line)
        self.wrapped = lru_cache(maxsize=1024)(self._wrapped)

    def _line(self, text: str) -> Line:
        pairs = _pairs(text)
        try:
            shown = "".join(map(self._shown.__getitem__, pairs))
        except KeyError:
            for pair in set(pairs) - self._shown.keys():
                self._learn(pair)
            return self._line(text)
        return Line(f"[<{shown}>]", sum(map(self._advances.__getitem__, pairs)))

    def _wrapped(self, text: str, room: float) -> list[str]:
        """Each line takes as many words as fit."""
        lines = []
        for paragraph in text.split("\n"):
            rest = paragraph.rstrip(" ")
            while self.line(rest).width > room:
                ends = list(accumulate(map(self._advances.__getitem__, _pairs(rest))))
                fitting = bisect(ends, room)
                breaks = (each.start() for each in _BREAK.finditer(rest))
                end = max((at for at in breaks if len(rest[:at].rstrip(" ")) <= fitting), default=0)
                # Typst has rules of its own for breaking a word, such as to repeat its hyphen.
                if not rest[:end].endswith(" "):
                    raise DoesNotFit
                lines.append(rest[:end].rstrip(" "))
                rest = rest[end:]
            lines.append(rest)
        return lines

    def _learn(self, pair: str) -> None:
        if (code := ord(pair[0])) not in self._glyphs:
            raise DoesNotFit
        buffer = uharfbuzz.Buffer()
        buffer.add_str(pair.rstrip(_END))
        buffer.direction, buffer.script = "ltr", "Latn"
        uharfbuzz.shape(self._font, buffer, {"liga": False})
        advance = buffer.glyph_positions[0].x_advance
        kerning = self._font.get_glyph_h_advance(self._glyphs[code]) - advance
        self._advances[pair] = advance
        self._shown[pair] = f"{code:04x}>{kerning}<" if kerning else f"{code:04x}"

    def embed(self, pdf: pikepdf.Pdf) -> pikepdf.Object:
        return pdf.copy_foreign(self._embedded.Root.Font)

    @cached_property
    def _embedded(self) -> pikepdf.Pdf:
        """A file that holds only the font. A character's number in it is its code point."""
        wanted = uharfbuzz.SubsetInput()
        wanted.unicode_set.update(uharfbuzz.Set(self._glyphs))
        wanted.flags = uharfbuzz.SubsetFlags.RETAIN_GIDS | uharfbuzz.SubsetFlags.NO_HINTING
        wanted.layout_feature_tag_set.clear()
        program = uharfbuzz.subset(self._face, wanted).blob.data
        glyphs = (self._glyphs.get(code, 0) for code in range(max(self._glyphs) + 1))
        advance, extents = self._font.get_glyph_h_advance, self._font.get_font_extents("ltr")
        pdf, name = pikepdf.new(), Name(f"/BLANKS+{self.name}")
        descriptor = pikepdf.Dictionary(
            Type=Name.FontDescriptor,
            FontName=name,
            Flags=4,
            FontBBox=[-UNITS_PER_EM, extents.descender, 2 * UNITS_PER_EM, extents.ascender],
            ItalicAngle=0,
            Ascent=extents.ascender,
            Descent=extents.descender,
            CapHeight=self._font.get_glyph_extents(self._glyphs[ord("H")]).y_bearing,
            StemV=80,
            FontFile2=pdf.make_stream(program, Length1=len(program)),
        )
        descendant = pikepdf.Dictionary(
            Type=Name.Font,
            Subtype=Name.CIDFontType2,
            BaseFont=name,
            CIDSystemInfo={"/Registry": "Adobe", "/Ordering": "Identity", "/Supplement": 0},
            FontDescriptor=pdf.make_indirect(descriptor),
            W=[each for code, id_ in self._glyphs.items() for each in (code, [advance(id_)])],
            CIDToGIDMap=pdf.make_stream(b"".join(each.to_bytes(2, "big") for each in glyphs)),
        )
        font = pikepdf.Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(descendant)],
            ToUnicode=pdf.make_stream(_TO_UNICODE.encode()),
        )
        pdf.Root.Font = pdf.make_indirect(font)
        return pdf


def _pairs(text: str) -> list[str]:
    return list(map(add, text, text[1:] + _END))


@cache
def faces() -> dict[str, Face]:
    """By Typst's name of the weight."""
    return {weight: Face(name) for weight, name in _FILES.items()}
