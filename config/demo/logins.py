"""Demo accounts. Their generated passwords are kept, to be shown again at every start."""

import json
from pathlib import Path
from typing import NamedTuple

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.crypto import get_random_string

UNMISTAKABLE_CHARACTERS = "abcdefghjkmnpqrstuvwxyz23456789"


class Login(NamedTuple):
    username: str
    password: str
    description: str
    #: Comparing it spares hashing every password anew at each start.
    password_hash: str

    def opens(self, user: User) -> bool:
        return user.password == self.password_hash or user.check_password(self.password)


def add_login(username: str, description: str, *, is_superuser: bool = False) -> User:
    """A staff user whose password the demo command prints."""
    password = "-".join(get_random_string(4, UNMISTAKABLE_CHARACTERS) for _ in range(3))
    user = User.objects.create_user(
        username, password=password, is_staff=True, is_superuser=is_superuser
    )
    others = [login for login in _kept_logins() if login.username != username]
    _file().touch(mode=0o600)
    _file().write_text(json.dumps([*others, Login(username, password, description, user.password)]))
    return user


def working_logins() -> list[Login]:
    """Leaves out those whose password has been changed since."""
    users = User.objects.in_bulk(field_name="username")
    return [
        login
        for login in _kept_logins()
        if login.username in users and login.opens(users[login.username])
    ]


def _kept_logins() -> list[Login]:
    return [Login(*row) for row in json.loads(_file().read_text())] if _file().exists() else []


def _file() -> Path:
    return Path(settings.DATA_DIR) / "demo-logins.json"
