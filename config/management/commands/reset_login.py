from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.models import User

from common import commands
from common.errors import Refused
from config.security.second_factor import forget_device
from config.security.throttling import unlock


class Command(commands.Command):
    help = "Unlock a user and remove their authenticator, when no administrator can log in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None:
            raise Refused(f"There is no user {username}.")
        unlock(username=username)
        forget_device(user=user)
        self.say(f"{username} can log in with the password alone.")
