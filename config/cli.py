"""The entry point behind both `manage.py` and the `taryfikator` command."""

import gc
import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    # Batches build many small objects without cycles; frequent collections only slow them down.
    gc.set_threshold(50_000)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    execute_from_command_line(sys.argv)
