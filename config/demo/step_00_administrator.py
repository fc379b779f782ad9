from datetime import date

from config.demo.logins import add_login


def load(today: date) -> None:
    add_login("admin", "administrator: all companies, users and settings", is_superuser=True)
