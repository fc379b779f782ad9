from argparse import ArgumentParser
from typing import Any

from common import commands
from common.jobs.worker import Worker


class Command(commands.Command):
    help = "Run background jobs until stopped. Start as many as you have cores to spare."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="exit when no work is left")

    def handle(self, *args: Any, until_idle: bool, **options: Any) -> None:
        Worker().run(until_idle=until_idle)
