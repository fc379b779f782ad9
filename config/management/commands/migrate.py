from typing import Any

from django.core.management.commands import migrate
from django.core.management.sql import emit_post_migrate_signal, emit_pre_migrate_signal
from django.db import DEFAULT_DB_ALIAS

from common.bulk import refresh_statistics
from config.schema import build_at_once, is_blank

#: With any of these, Django does as it is told.
STEPWISE = ("app_label", "fake", "fake_initial", "plan", "check_unapplied", "prune")


class Command(migrate.Command):
    """A new installation gets the final tables in one step."""

    def get_check_kwargs(self, options: dict[str, Any]) -> Any:
        # The other checks would load every page, and are the test suite's business.
        return super().get_check_kwargs(options) | {"tags": ["database"]}

    def handle(self, *args: Any, **options: Any) -> None:
        is_plain = options["database"] == DEFAULT_DB_ALIAS and not any(map(options.get, STEPWISE))
        if not (is_plain and is_blank()):
            super().handle(*args, **options)
            if is_plain:
                # SQLite forgets them with each table that a migration rebuilds.
                refresh_statistics()
            return
        signal = (options["verbosity"], options["interactive"], DEFAULT_DB_ALIAS)
        emit_pre_migrate_signal(*signal, stdout=self.stdout, plan=[])
        state = build_at_once()
        emit_post_migrate_signal(*signal, stdout=self.stdout, apps=state.apps, plan=[])
        if options["verbosity"]:
            self.stdout.write("The database is ready.")
