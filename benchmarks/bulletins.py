"""How much of each bulletin the reader gets right, leaves in doubt, misses or gets wrong.

    python benchmarks/bulletins.py BULLETINS KNOWN [KNOWN ...] [--details]

BULLETINS is a folder of PDF and text files. Each KNOWN is a folder of import tables with the
true figures; a bulletin is matched to them by its decision number. Exits with 1 if a price
is wrong.
"""

import argparse
import csv
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.conf import settings

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from common.errors import Refused
from tariffs.bulletins.draft import Draft, Reason
from tariffs.bulletins.files import text_of
from tariffs.bulletins.output import COLUMNS, PRICE_COLUMNS, records
from tariffs.bulletins.reader import read

KINDS = ("header", "prices", "links", "fees")
VERDICTS = ("right", "doubt", "missed", "wrong")
TERM_COLUMNS = {"valid_months", "valid_until"}

Records = Mapping[str, Iterable[Mapping[str, object]]]
Key = tuple[str, str, str]  # kind, subject, column


@dataclass
class Score:
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    details: list[tuple[str, Key, object, object]] = field(default_factory=list)


def load_known(folders: Iterable[Path]) -> dict[str, Records]:
    """The known tables of each company, by the number of its decision."""
    by_company: dict[str, dict[str, list[dict[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for path in (folder / f"{table}.csv" for folder in folders for table in COLUMNS):
        if path.exists():
            with path.open(encoding="utf-8-sig", newline="") as file:
                for row in csv.DictReader(file):
                    by_company[row["company"]][path.stem].append(row)
    return {row["number"]: known for known in by_company.values() for row in known["decisions"]}


def facts_of(tables: Records) -> dict[Key, object]:
    facts: dict[Key, object] = {}
    for row in list(tables["companies"])[:1]:
        facts |= {("header", "", column): row.get(column) for column in ("name", "nip")}
    for row in tables["decisions"]:
        facts |= {("header", "", column): row.get(column) for column in COLUMNS["decisions"][1:]}
    for row in tables["licences"]:
        facts |= {("header", str(row["kind"]), c): row.get(c) for c in ("number", "granted_on")}
    facts = {key: str(value) for key, value in facts.items() if value}
    for row in tables["groups"]:
        facts |= {("prices", str(row["group"]), c): _number(row.get(c)) for c in PRICE_COLUMNS}
    for row in tables["connection_fees"]:
        size = f"DN {row['dn']}/{row.get('casing') or ''}".rstrip("/")
        facts["fees", size, "rate"] = _number(row["rate"])
    links = defaultdict(list)
    for row in tables["price_links"]:
        # Another company's code is not a printed fact, so only its group is compared.
        source = (row["source_company"] == row["company"], row["source_group"])
        key = ("links", str(row["group"]), str(row["charge"]))
        links[key].append((row["mode"], _number(row["weight"]), source))
    facts |= {key: sorted(parts) for key, parts in links.items()}
    return {key: value for key, value in facts.items() if value is not None}


def _number(value: object) -> Decimal | None:
    return None if value in (None, "") else Decimal(str(value))


def is_doubted(draft: Draft, key: Key) -> bool:
    """Whether a doubt points a person to the fact, or to a table that was left unread."""
    kind, subject, column = key
    for doubt in draft.doubts:
        if kind == "header":
            found = doubt.column == column or {doubt.column, column} == TERM_COLUMNS
        elif kind == "links":
            found = doubt.table == "price_links" or doubt.subject == subject
        else:
            named = doubt.subject == subject and doubt.column in ("", "group", column)
            found = named or doubt.reason is Reason.UNREAD_TABLE
        if found:
            return True
    return False


def _is_stand_in(key: Key, expected: Any, found: Any) -> bool:
    """A doubtful name or number is kept, and a supplier's unnamed group gets a question mark."""
    if key[0] != "links" or not (expected and found):
        return key[2] in ("name", "number")
    return len(expected) == len(found) and all(
        ours == theirs or (ours[:2] == theirs[:2] and ours[2][1].startswith("?"))
        for ours, theirs in zip(found, expected, strict=True)
    )


def score(draft: Draft, known: Records) -> Score:
    result, expected, found = Score(), facts_of(known), facts_of(records(draft))
    # A symbol is a key, so a doubtful one is kept. If it is misspelt, its prices count as doubts.
    misspelt = {doubt.subject for doubt in draft.doubts if doubt.column == "group"}
    misspelt -= {subject for _, subject, _ in expected}
    for key in expected | found:
        if key[1] in misspelt:
            continue
        stand_in = _is_stand_in(key, expected.get(key), found.get(key))
        if expected.get(key) == found.get(key):
            verdict = "right"
        elif key in found and not (stand_in and is_doubted(draft, key)):
            verdict = "wrong"
        elif is_doubted(draft, key) or (misspelt and key[0] in ("prices", "links")):
            verdict = "doubt"
        else:
            verdict = "missed"
        result.counts[key[0], verdict] += 1
        if verdict != "right":
            result.details.append((verdict, key, expected.get(key), found.get(key)))
    return result


def known_for(draft: Draft, known: Mapping[str, Records]) -> Records | None:
    numbers = get_close_matches(str(draft.value("decisions", "number")), known, n=1, cutoff=0.8)
    return known[numbers[0]] if numbers else None


def bulletins_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in (".pdf", ".txt"))


def table_row(name: str, counts: Counter[tuple[str, str]], last: str) -> str:
    cells = (" / ".join(str(counts[kind, verdict]) for verdict in VERDICTS) for kind in KINDS)
    return f"| {name} | {' | '.join(cells)} | {last} |"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("bulletins", type=Path)
    parser.add_argument("known", type=Path, nargs="+")
    parser.add_argument("--details", action="store_true", help="list every fact that is not right")
    return parser


def main() -> int:
    arguments = argument_parser(__doc__).parse_args()
    settings.configure(USE_I18N=False)
    known = load_known(arguments.known)
    total: Counter[tuple[str, str]] = Counter()
    print(f"Each cell: {' / '.join(VERDICTS)}\n")
    print(f"| document | {' | '.join(KINDS)} | CPU seconds |\n{'|---' * (len(KINDS) + 2)}|")
    for path in bulletins_in(arguments.bulletins):
        started = time.process_time()
        try:
            draft = read(text_of(path.read_bytes()))
        except Refused as refusal:
            print(f"| {path.name} | refused: {refusal} |")
            continue
        seconds = time.process_time() - started
        if not (figures := known_for(draft, known)):
            print(f"| {path.name} | no known figures have its decision number |")
            continue
        result = score(draft, figures)
        total += result.counts
        print(table_row(path.name, result.counts, f"{seconds:.2f}"))
        for detail in result.details if arguments.details else ():
            print("   ", *detail)
    print(table_row("all", total, ""))
    right = total["header", "right"] + total["prices", "right"]
    facts = sum(total[kind, verdict] for kind in ("header", "prices") for verdict in VERDICTS)
    print(f"\nPrices and header facts right: {right} of {facts} ({right / max(facts, 1):.1%})")
    return 1 if total["prices", "wrong"] or total["fees", "wrong"] else 0


if __name__ == "__main__":
    sys.exit(main())
