"""The database that `DATABASE_URL` names, or else the SQLite file in the data folder."""

import re
from pathlib import Path
from typing import Any

from environ import Env

from config.environment.values import Environment

_NAME = "DATABASE_URL"
_FORM = "must look like postgres://user:password@host:5432/name"
_ESCAPES = "needs / ? @ and % in its user name or password written as %2F %3F %40 and %25"


def default_sqlite_file(folder: Path) -> Path:
    return folder / "taryfikator.sqlite3"


def database_settings(environment: Environment, folder: Path) -> dict[str, Any]:
    file = default_sqlite_file(folder)
    if url := environment.text(_NAME).strip():
        database = _parse(url, environment)
    elif environment.is_in_file(_NAME) and not file.exists():
        raise environment.refusal(_NAME, "is empty; fill it in, or remove the line to use SQLite")
    else:
        database = {"ENGINE": "django.db.backends.sqlite3", "NAME": file}
    if "sqlite" in database["ENGINE"]:
        database["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 120,
            # A batch or a page runs more different queries than the 128 that are kept by default.
            "cached_statements": 1000,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-65536;",
        }
    else:
        # The server frees the chunks of a machine that vanished within a minute, not in two hours.
        database.setdefault("OPTIONS", {}).setdefault(
            "options",
            "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3",
        )
        database.update(CONN_MAX_AGE=60, CONN_HEALTH_CHECKS=True)
    return database


def _parse(url: str, environment: Environment) -> dict[str, Any]:
    scheme, _slashes, rest = url.partition("://")
    if re.search(r"\s#", rest):
        raise environment.refusal(_NAME, "is followed by a comment, which needs a line of its own")
    if scheme == "sqlite":
        if not re.fullmatch(r"/.+|:memory:", rest):
            raise environment.refusal(_NAME, "must name a file, as in sqlite:////folder/name")
    elif Env.DB_SCHEMES.get(scheme.lower()) != "django.db.backends.postgresql":
        raise environment.refusal(_NAME, _FORM)
    elif re.match(r"[^/?]+[/?].*@", rest):
        raise environment.refusal(_NAME, _ESCAPES)
    try:
        database = Env.db_url_config(url)
    except ValueError:  # its text quotes the URL
        raise environment.refusal(_NAME, _FORM) from None
    if not (database["NAME"] or "service" in database.get("OPTIONS", {})):
        raise environment.refusal(_NAME, _FORM)
    return database
