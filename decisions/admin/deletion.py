from typing import Any

from django.db import models
from django.http import HttpRequest
from django.utils.text import capfirst

from decisions.admin.base import TrackedAdmin


class DiscreetAdmin(TrackedAdmin):
    """Names only the kinds of rows that stop a deletion: the user may not see the rows."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        relations: Any = self.opts.get_fields(include_hidden=True)
        in_the_way = {
            str(capfirst(relation.related_model._meta.verbose_name_plural))
            for relation in relations
            if getattr(relation, "on_delete", None) is models.PROTECT
            and relation.related_model._base_manager.filter(
                **{f"{relation.field.name}__in": list(objs)}
            ).exists()
        }
        if in_the_way:
            return [], {}, set(), sorted(in_the_way)
        return super().get_deleted_objects(objs, request)
