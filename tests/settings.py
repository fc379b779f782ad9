"""The product's settings, on a scratch data folder and with the slow parts made fast."""

import atexit
import os
import shutil
import tempfile

_scratch = tempfile.mkdtemp(prefix="taryfikator-test-")
atexit.register(shutil.rmtree, _scratch, ignore_errors=True)
os.environ["TARYFIKATOR_DATA"] = _scratch

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

KSEF_URL = "no-ksef://"  # a test that forgets the double reaches nothing
LANGUAGE_CODE = "en"
LOGGING_CONFIG = None  # pytest captures the logs, error texts and all
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
WHITENOISE_AUTOREFRESH = True  # or every test client would index all static files anew

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0  # the live server's threads would keep the test database open
if "sqlite" in _database["ENGINE"]:
    # A file rather than memory, so that threads and other processes meet the real locks.
    _database["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    _database["OPTIONS"]["init_command"] += "PRAGMA synchronous=OFF;"
