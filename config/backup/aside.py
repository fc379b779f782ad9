"""Upgrades an earlier release's backup in another process, so that a failure touches no data."""

import os
import subprocess
import sys
from pathlib import Path

from common.errors import Refused


def upgrade_aside(path: Path, scratch: Path) -> Path:
    """Returns the upgraded backup, which is written in `scratch`."""
    target = scratch / "upgraded.zip"
    done = subprocess.run(
        [sys.executable, "-m", "config.backup", path, target],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        *_traceback, reason = done.stderr.strip().splitlines() or [f"status {done.returncode}"]
        raise Refused(f"The backup could not be upgraded, so nothing was restored. {reason}")
    return target
