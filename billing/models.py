"""Django looks for models here. Each stands in its subject's `models`."""

from django.apps import apps

from common.discovery import import_part
from common.released import keep_released_names

keep_released_names(__name__, was_package=True)
import_part(apps.get_app_config("billing"), "models")
