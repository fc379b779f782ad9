import importlib
import pkgutil
from argparse import ArgumentParser
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from common import commands
from config import demo
from config.demo.logins import working_logins
from config.schema import holds_data, require_migrated


class Command(commands.Command):
    help = "Load the demo into an empty database, and print its logins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--today", type=commands.day_argument, help="as if on this day")

    def handle(self, *args: Any, today: date | None, **options: Any) -> None:
        require_migrated()
        if holds_data():
            self.say("The database already holds data, so nothing was loaded.")
        else:
            self.say("Loading the demo...")
            _load(today or timezone.localdate())
        if logins := working_logins():
            self.stdout.write(f"\n  {'Login':<14}Password")
            for login in logins:
                self.stdout.write(f"  {login.username:<14}{login.password:<18}{login.description}")
            self.stdout.write("")


@transaction.atomic
def _load(today: date) -> None:
    for name in sorted(module.name for module in pkgutil.iter_modules(demo.__path__)):
        if name.startswith("step_"):
            importlib.import_module(f"{demo.__name__}.{name}").load(today)
