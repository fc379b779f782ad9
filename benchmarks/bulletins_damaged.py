"""Whether the reader stays honest when real bulletins are damaged on purpose.

    python benchmarks/bulletins_damaged.py BULLETINS KNOWN [KNOWN ...] [--rounds N] [--details]

Each round damages one bulletin in one seeded way, and counts the prices and fees that came out
wrong, or went missing with no doubt.
"""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable

from bulletins import VERDICTS, argument_parser, bulletins_in, known_for, load_known, score
from django.conf import settings

from tariffs.bulletins.files import text_of
from tariffs.bulletins.patterns import fold
from tariffs.bulletins.reader import read

Damage = Callable[[str, random.Random], str]

_WORD = r"[a-ząćęłńóśźż]{4,}"
_FIGURE = r"(?<![\w,.])(?<!DN )\d{1,3}(?:[ .]\d{3})*,\d\d(?![\d%])"
_PAIRED_FIGURE = (
    r"(?<![\w,.])\d{2,3}[ .]\d{3},\d\d(?![\d%])(?=.*\n(?:.*\n){0,3}.*(?:ata\b|miesi)[^\n]*,\d\d)"
)
_FIGURE_LINE = rf".*{_FIGURE}.*\n"
_MISREADINGS = {"ł": "t", "ę": "g", "ą": "g", "ó": "é", "ś": "$", "e": "c", "i": "l", "m": "rn"}
_SYNONYMS = {
    "Wyszczególnienie": "Rodzaj ceny lub stawki",
    "Stawka opłaty stałej": "Stawka opłat stałych",
    "Stawka opłaty zmiennej": "Stawka opłat zmiennych",
    "Cena ciepła": "Cena za ciepło",
    "Cena nośnika ciepła": "Cena za nośnik ciepła",
    "zł/MW/rok": "zł/MW",
    "Grupa taryfowa": "Grupa odbiorców",
}


def somewhere(pattern: str, change: Callable[[str, random.Random], str]) -> Damage:
    def damage(text: str, chance: random.Random) -> str:
        matches = list(re.finditer(pattern, text))
        if not matches:
            return text
        match = chance.choice(matches)
        return text[: match.start()] + change(match.group(), chance) + text[match.end() :]

    return damage


def _other_digit(figure: str, chance: random.Random) -> str:
    at = chance.choice([at for at, c in enumerate(figure.split(",")[0]) if c.isdigit()])
    return figure[:at] + chance.choice("0123456789".replace(figure[at], "")) + figure[at + 1 :]


def _lookalike(figure: str, chance: random.Random) -> str:
    digit, letter = chance.choice(list(zip("015827", "OlSBZ?", strict=True)))
    return figure.replace(digit, letter, 1)


def _noisy_letters(text: str, chance: random.Random) -> str:
    def misread(word: re.Match[str]) -> str:
        return "".join(_MISREADINGS.get(c, c) if chance.random() < 0.1 else c for c in word[0])

    return re.sub(_WORD, misread, text)


def _reworded(text: str, chance: random.Random) -> str:
    for old, new in chance.sample(sorted(_SYNONYMS.items()), 4):
        text = text.replace(old, new)
    return text


DAMAGES: dict[str, Damage] = {
    "other wording": _reworded,
    "misread letters": _noisy_letters,
    "no Polish letters": lambda text, _: re.sub(_WORD, lambda word: fold(word[0]), text),
    "a lost comma": somewhere(_FIGURE, lambda figure, c: figure.replace(",", c.choice(["", " "]))),
    "a letter for a digit": somewhere(_FIGURE, _lookalike),
    "another digit in a yearly price": somewhere(_PAIRED_FIGURE, _other_digit),
    "another digit in any figure": somewhere(_FIGURE, _other_digit),
    "a dropped cell": somewhere(_FIGURE, lambda *_: ""),
    "an extra cell": somewhere(_FIGURE, lambda figure, _: f"{figure} {figure}"),
    "a cell pushed to the next line": somewhere(_FIGURE, lambda figure, _: f"\n{figure}"),
    "a dropped row": somewhere(_FIGURE_LINE, lambda *_: ""),
    "a dropped label": somewhere(r"(?m)^.{0,3}(?:Cena|Sta[włt]|Zmienna)[^\n\d/]*", lambda *_: ""),
    "a dropped heading": somewhere(
        r"(?m)^(?:Grupa .*|.*\b[A-Z] ?-\d\S* [A-Z]-\d.*)\n", lambda *_: ""
    ),
    "a dropped symbol": somewhere(r"\b[A-ZŁ]{1,3}-[A-Z]?\d[\w.-]*", lambda *_: ""),
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--rounds", type=int, default=10, help="for each bulletin and damage")
    arguments = parser.parse_args()
    settings.configure(USE_I18N=False)
    known = load_known(arguments.known)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for path in bulletins_in(arguments.bulletins):
        text = text_of(path.read_bytes())
        if not (figures := known_for(read(text), known)):
            continue
        for name, damage in DAMAGES.items():
            for seed in range(arguments.rounds):
                result = score(read(damage(text, random.Random(seed))), figures)
                for verdict in VERDICTS:
                    counts[name][verdict] += sum(
                        result.counts[k, verdict] for k in ("prices", "fees")
                    )
                for verdict, key, *values in result.details if arguments.details else ():
                    if verdict != "doubt" and key[0] != "header":
                        print(name, path.name, seed, verdict, *key, *values, sep=" | ")
    print(f"| damage | {' | '.join(VERDICTS)} |\n{'|---' * (len(VERDICTS) + 1)}|")
    for name, count in counts.items():
        print(f"| {name} | {' | '.join(str(count[verdict]) for verdict in VERDICTS)} |")


if __name__ == "__main__":
    main()
