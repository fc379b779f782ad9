import os
import sys
import threading
from argparse import ArgumentParser
from typing import Any

from common import commands
from common.jobs.worker import Worker


class Command(commands.Command):
    help = "Run background jobs until stopped. Start as many as you have cores to spare."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="exit when no work is left")
        parser.add_argument(
            "--until-input-ends", action="store_true", help="exit when standard input closes"
        )

    def handle(self, *args: Any, until_idle: bool, until_input_ends: bool, **options: Any) -> None:
        worker = Worker()
        if until_input_ends:
            threading.Thread(target=_stop_when_input_ends, args=[worker], daemon=True).start()
        worker.run(until_idle=until_idle)


def _stop_when_input_ends(worker: Worker) -> None:
    # Unbuffered, because a daemon thread must hold no lock when the interpreter exits.
    while os.read(sys.stdin.fileno(), 1024):
        pass
    worker.stopping = True
