"""The rows of an admin list as its search and filters leave them, outside a request too."""

from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.admin.exceptions import NotRegistered
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext as _

from common.errors import Refused


def listed_rows(model_label: str, filters: str, user: Any) -> QuerySet:
    """`filters` is the list's query string."""
    request = HttpRequest()
    request.method, request.user = "GET", user
    query = QueryDict(filters, mutable=True)
    query.pop("p", None)
    request.GET = query  # type: ignore[assignment]
    try:
        model_admin = admin.site.get_model_admin(apps.get_model(model_label))
        if not model_admin.has_view_or_change_permission(request):
            raise PermissionDenied
        return model_admin.get_changelist_instance(request).queryset
    except (LookupError, ValueError, NotRegistered, IncorrectLookupParameters):
        raise Refused(_("The list's filters could not be applied. Open the list again.")) from None
