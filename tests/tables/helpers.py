import io
from pathlib import Path

from django.conf import settings

from common.sheets.writer import write_download
from common.tables.exporting import export_sheet
from common.tables.importing import Importer
from common.tables.registry import table_named
from common.tables.run import Options
from common.tables.table import Selection

DEMO = Path(settings.BASE_DIR) / "config" / "demo" / "data"


def load(*contents, **options):
    """Import files given as text or bytes, and return the report."""
    importer = Importer(Options(**options))
    for number, content in enumerate(contents, start=1):
        data = content.encode() if isinstance(content, str) else content
        importer.add_file(f"file{number}", data)
    return importer.run()


def stored(*contents, **options):
    report = load(*contents, **options)
    assert (report.errors, report.stored) == ([], True)
    return report


def counts(report):
    return tuple(report.total(count) for count in ("new", "changed", "unchanged"))


def exported(names, file_format="xlsx", *, labelled=False, **selection):
    file = io.BytesIO()
    sheets = [
        export_sheet(table_named(name), Selection(**selection), labelled=labelled) for name in names
    ]
    write_download(sheets, file, file_format)
    return file.getvalue()
