import subprocess
import sys

import pytest


@pytest.fixture
def start_worker(queued, process_env, settings):
    workers = []

    def start_worker(*options):
        command = [sys.executable, "manage.py", "worker", *options]
        workers.append(subprocess.Popen(command, cwd=settings.BASE_DIR, env=process_env))
        return workers[-1]

    yield start_worker
    for worker in workers:
        worker.kill()
        worker.wait()
