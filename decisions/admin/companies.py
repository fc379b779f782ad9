from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from common.admin.menu import MenuEntry, Section
from decisions.admin.deletion import DiscreetAdmin
from decisions.models.companies import Company


@admin.register(Company)
class CompanyAdmin(DiscreetAdmin):
    menu = MenuEntry(Section.SETTINGS, "domain", 10)
    list_display = ["code", "name", "nip", "city"]
    search_fields = ["code", "name", "nip", "city"]
    fieldsets = [
        (None, {"fields": ["code", "name", "nip", "street", "postcode", "city", "bank_account"]}),
        (
            _("Billing"),
            {
                "fields": [
                    "due_days",
                    "notice_days",
                    "reading_tolerance_days",
                    "statement_format",
                    "correction_format",
                    "is_demo",
                ]
            },
        ),
    ]
