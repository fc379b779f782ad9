"""Reads invoice files back, after checking them against the ministry's schemas."""

from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path

from lxml import etree

from billing.ksef.operations.files import invoice_files, record_ksef_number
from billing.ksef.rules.numbers import checksum
from common.amounts import round_half_up

SCHEMAS = Path(str(files("ksef_client"))) / "documents" / "fa3" / "schemas"


class _Offline(etree.Resolver):
    def resolve(self, url, public_id, context):
        return self.resolve_filename(str(next(SCHEMAS.rglob(url.rsplit("/", 1)[-1]))), context)


@cache
def schema():
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Offline())
    main = next(SCHEMAS.glob("schemat_FA*.xsd"))
    return etree.XMLSchema(etree.fromstring(main.read_bytes(), parser))


def read(xml):
    """The valid file's root, without its namespace. Every row must multiply out."""
    root = etree.fromstring(xml)
    schema().assertValid(root)
    for element in root.iter():
        element.tag = etree.QName(element).localname
    for row in root.iter("FaWiersz"):
        assert round_half_up(number(row, "P_8B") * number(row, "P_9A")) == number(row, "P_11")
    return root


def number(element, name):
    return Decimal(element.findtext(f".//{name}"))


def texts(element, *paths):
    return tuple(element.findtext(f".//{path}") for path in paths)


def file_of(statement):
    return invoice_files(statement_ids=[statement.pk]).files[statement.pk]


def invoice_of(statement):
    return read(file_of(statement).xml)


def ksef_number(serial=1, nip="9990000014", day="20260305"):
    body = f"{nip}-{day}-{serial:012X}"
    return f"{body}-{checksum(body)}"


def lodge(statement, serial=1):
    return record_ksef_number(file=file_of(statement), number=ksef_number(serial))
