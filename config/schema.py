from django.apps import apps
from django.contrib.auth.models import User
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from common.errors import Refused


def require_migrated() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise Refused("The database is not prepared for this release. Run the migrate command.")


def holds_data() -> bool:
    """Every row that people enter is a user or belongs to a company."""
    return User.objects.exists() or apps.get_model("decisions.Company").objects.exists()


def is_blank() -> bool:
    return not connection.introspection.table_names()
