from django.apps import AppConfig
from django.contrib.admin import apps as admin_apps
from django.utils.translation import gettext_lazy as _


class CommonConfig(AppConfig):
    default = True
    name = "common"
    verbose_name = _("System")


class SiteConfig(admin_apps.AdminConfig):
    default = False
    default_site = "common.admin.site.Site"
