"""Whose prices a table holds, from the lines above it."""

import re
from dataclasses import dataclass

from tariffs.bulletins.patterns import fold, loose
from tariffs.bulletins.symbols import (
    Mention,
    Vocabulary,
    looks_like_symbol,
    split_symbols,
    without_footnotes,
)
from tariffs.bulletins.text import BulletinText
from tariffs.bulletins.tokens import Kind, tokenise

_HEADING_LINES = 14
_HEADING_CHARACTERS = 350
_LONGEST_LINE = 300

HEADING_WORD = loose(r"wyszczególn|jednost|jedn\.|\bgrup[ayi]|symbol|\bl\W?p\b")
_GROUP_WORD = loose(r"\bgrup(a|y|ie)?(?=\b|[a-z]{1,3}\d)")
_LAST_FIXED_COLUMN = loose(r"wyszczególnienie|jednost\w+|miary|\bj\.? m\b")
_SENTENCE = loose(r"\bbęd(ą|zie)\b|rozliczeniach z|stosuje się|taryfie|\] [,.;]$|- cena .*\]$")
_ORDINAL = re.compile(r"^\W*(?:[IVX]+|[A-Za-z]|\d+(?:\.\d+)*)[.)]\s")
_FILLERS = {"i", "w", "z", "za", "dla", "nr", "lp", "zl", "cen", "od", "vat", "mw", "gj", "rok"}
_FILLERS |= {"oraz", "netto", "brutto", "taryfowa", "odbiorcow"}


@dataclass(frozen=True)
class Heading:
    mentions: tuple[Mention, ...] = ()
    shared: bool = False  # a caption names several groups above one column
    offset: int | None = None  # of the topmost line with a symbol
    jumbled: bool = False  # its lines may not be in the order of the columns


def read_heading(
    document: BulletinText, start: int, end: int, width: int, vocabulary: Vocabulary
) -> Heading:
    """The symbols nearest above `end`, which may stand on one line or one to a line."""
    lines = [line for line in document.text[start:end].split("\n") if line]
    found: list[Mention] = []
    # Narrow columns break a heading into many short lines.
    near = document.text.count("\n", max(start, end - _HEADING_CHARACTERS), end)
    lines = lines[-max(_HEADING_LINES + 3 * width, near) :]
    for line, below in reversed(list(zip(lines, [*lines[1:], ""], strict=False))):
        introduces = line.endswith(":") or (below.endswith(":") and below[:1].islower())
        if len(line) > _LONGEST_LINE or (_SENTENCE.search(fold(line)) and not introduces):
            break
        mentions = line_symbols(line, width - len(found), vocabulary)
        if found and not mentions and len(line) > 16:
            break
        found = mentions + found
        if len(found) >= width:
            listed = "," in line or " i " in line or " oraz " in line
            shared = listed and bool(_GROUP_WORD.search(fold(line)))
            jumbled = len(mentions) < len(found) and not _in_defined_order(found, vocabulary)
            return Heading(tuple(found), shared, document.text.rfind(line, start, end), jumbled)
    return Heading(tuple(found))


def _in_defined_order(mentions: list[Mention], vocabulary: Vocabulary) -> bool:
    keys = [mention.key for mention in mentions if mention.key in vocabulary.known]
    return keys == [key for key in vocabulary.known if key in keys]


def line_symbols(line: str, width: int, vocabulary: Vocabulary) -> list[Mention]:
    """The symbols on a line that should name `width` columns; none if it is other text."""
    named = bool(_GROUP_WORD.search(fold(line)))
    pieces = _pieces(line, vocabulary)
    if pieces == [str(number) for number in range(1, len(pieces) + 1)] and len(pieces) > width:
        return []
    mentions = split_symbols(pieces, vocabulary)
    known = [mention for mention in mentions if mention.key in vocabulary.known]
    # A letter with a digit is a column's symbol, defined or not; other scraps may be noise.
    sure = [m for m in mentions if m in known or re.fullmatch(r"(?=.*\d)[A-ZŁŚŻ].+", m.spelling)]
    if known and len(sure) >= width:
        return sure
    # A table's border often comes out as a letter.
    shortest = min([2, *(len(mention.key) for mention in known)]) if known else 1
    likely = [
        m
        for m in mentions
        if m in known or (len(m.key) >= shortest and _is_new_symbol(m, vocabulary, named))
    ]
    if known or (named and likely):
        return likely
    if len(likely) == len(mentions) == width and (width > 1 or not vocabulary.known):
        return likely
    return []


def _is_new_symbol(mention: Mention, vocabulary: Vocabulary, named: bool) -> bool:
    spelling = mention.spelling.replace(" ", "")
    family = sum(key.startswith(mention.key) for key in vocabulary.known) > 1
    return looks_like_symbol(spelling) and not family and (named or not spelling.isdigit())


def _pieces(line: str, vocabulary: Vocabulary) -> list[str]:
    """What is left of a line without its ordinary words, units and footnote marks."""
    line = without_footnotes(_ORDINAL.sub("", line))
    for token in tokenise(line):
        if token.kind is Kind.UNIT:
            line = line.replace(token.text, " ")
    folded = fold(line)
    if opening := _GROUP_WORD.search(folded) or _LAST_FIXED_COLUMN.search(folded):
        line = re.sub(r"(?i)grupa", " ", line[opening.end() :])
    words = [w for w in re.findall(r"[^\s|,;:„”\"()\[\]]+", line) if not _is_filler(w)]
    ordinary = [at for at, w in enumerate(words) if _is_ordinary(w) and not vocabulary.match(w)]
    if opening or not ordinary:
        # A caption may go on to describe the group, in words that look like symbols.
        first = next((at for at in range(len(words)) if at not in ordinary), len(words))
        return words[first : next((at for at in ordinary if at > first), None)]
    # Among other words, symbols are either the last cells or the first one.
    last = words[ordinary[-1] + 1 :]
    return last if len(last) > 1 and len(ordinary) < 5 else words[: min(ordinary[0], 1)]


def _is_ordinary(word: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d]{4,}[.\]]?", word)) and not looks_like_symbol(word)


def _is_filler(word: str) -> bool:
    return word == "-" or (
        fold(word).strip(".-") in _FILLERS and not (len(word) == 1 and word.isupper())
    )
