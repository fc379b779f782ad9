from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from common.discovery import import_part


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = _("Tariffs")

    def ready(self) -> None:
        import_part(self, "listeners")
