"""Runs a management command in small batches and interrupts it in the middle of a transaction.

    python interrupted.py ACTION PATTERN COUNT COMMAND...

Just after the COUNT-th SQL statement that contains PATTERN, `kill` sends this process SIGKILL,
`pause` prints a line and waits for one, and `slow` waits a moment after every such statement.
With `-unlocked` after it, the action runs with the billing locks taken out.
"""

import gc
import os
import signal
import sys
import time
from importlib import import_module

import django
from django.core.management import execute_from_command_line
from django.db import connection

from common import batches
from common.discovery import Start

action, pattern, count, *command = sys.argv[1:]
seen = 0


def interrupt(execute, sql, params, many, context):
    global seen
    result = execute(sql, params, many, context)
    if pattern in sql:
        seen += 1
        if action.startswith("slow"):
            time.sleep(0.15)
        elif seen == int(count) and action == "kill":
            os.kill(os.getpid(), signal.SIGKILL)
        elif seen == int(count):
            print("paused", flush=True)
            sys.stdin.readline()
    return result


gc.set_threshold(50_000)
Start.is_lazy = True
django.setup()
batches.BATCH_SIZE = 5
if action.endswith("-unlocked"):
    for module in ("drafts", "issuing"):
        import_module(f"billing.statements.operations.{module}").lock = lambda rows: None
with connection.execute_wrapper(interrupt):
    execute_from_command_line(["manage.py", *command])
