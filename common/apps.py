from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.translation import gettext_lazy as _

from common.discovery import Start, load_listeners


class CommonConfig(AppConfig):
    default = True
    name = "common"
    verbose_name = _("System")

    def ready(self) -> None:
        from common.finding.functions import lend_to_sqlite
        from common.finding.stored import install_keys, remove_key_triggers
        from common.lookups import register_lookups
        from common.overlap_guards import install_overlap_guards, remove_overlap_guards
        from common.search_indexes import install_search_indexes

        register_lookups()
        if not Start.is_lazy:
            load_listeners()
        pre_migrate.connect(remove_overlap_guards, sender=self)
        post_migrate.connect(install_overlap_guards, sender=self)
        connection_created.connect(lend_to_sqlite)
        pre_migrate.connect(remove_key_triggers, sender=self)
        post_migrate.connect(install_keys, sender=self)
        post_migrate.connect(install_search_indexes, sender=self)


class SiteConfig(admin_apps.AdminConfig):
    default = False
    default_site = "common.admin.site.Site"

    def ready(self) -> None:
        if not Start.is_lazy:
            super().ready()
