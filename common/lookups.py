"""`__in` for a batch's ids. Django prepares each value by itself, which took a tenth of billing."""

from typing import Any

from django.db.models import ForeignObject, IntegerField
from django.db.models.fields.related_lookups import RelatedIn
from django.db.models.lookups import In

#: A shorter list stays a list of parameters, so that its statement can be used again.
MANY = 50


class _ManyIds(In):
    is_inline = False

    def get_prep_lookup(self) -> Any:
        ids = self.rhs
        is_long = isinstance(ids, list | set | tuple | frozenset) and len(ids) >= MANY
        self.is_inline = is_long and set(map(type, ids)) == {int}
        return list(ids) if self.is_inline else super().get_prep_lookup()

    def process_rhs(self, compiler: Any, connection: Any) -> tuple[str, Any]:
        if self.is_inline:
            return f"({', '.join(map(str, self.rhs))})", ()
        return super().process_rhs(compiler, connection)

    def get_source_expressions(self) -> list[Any]:
        return [self.lhs] if self.is_inline else super().get_source_expressions()


class _ManyRelatedIds(_ManyIds, RelatedIn):
    pass


def register_lookups() -> None:
    IntegerField.register_lookup(_ManyIds)
    ForeignObject.register_lookup(_ManyRelatedIds)
