"""Django looks for the admin here. Each page stands in its subject's `admin`."""

from django.apps import apps

from common.discovery import import_part
from common.released import keep_released_names

keep_released_names(__name__, was_package=True)
# The order of registration is part of a released route, that of the apps' index pages.
for app in ("decisions", "tariffs", "billing"):
    import_part(apps.get_app_config(app), "admin")
