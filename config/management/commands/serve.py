import signal
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import connection

from common import commands
from config.schema import require_migrated
from config.server import Workers, listen


class Command(commands.Command):
    help = "Serve the application and run its background workers."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
        parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
        parser.add_argument("--workers", type=int, default=2, help="default: %(default)s")

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        require_migrated()
        if not User.objects.exists():
            self.say("Nobody can log in yet. Run the createsuperuser command.")
        connection.close()
        server = listen(host, port)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with Workers(workers):
            local = f"http://{host}:{getattr(server, 'effective_port', port)}"
            self.stdout.write(
                f"Taryfikator is at {settings.PUBLIC_URL or local}/ (Ctrl+C stops it)"
            )
            self.stdout.flush()
            server.run()
