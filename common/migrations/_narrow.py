"""A migration that builds, for each step, only the models that the step needs.

Django builds all related models anew after each step, which is most of a long migration's time.
"""

from django.db import migrations
from django.db.migrations.state import ProjectState
from django.db.migrations.utils import resolve_relation

#: They look at their own table, and at those that it points to.
_LOCAL = (
    *(migrations.CreateModel, migrations.AddField, migrations.AddIndex),
    *(migrations.AddConstraint, migrations.RemoveConstraint),
)


class NarrowMigration(migrations.Migration):
    def apply(self, project_state, schema_editor, collect_sql=False):
        if collect_sql:
            return super().apply(project_state, schema_editor, collect_sql)
        for step in self.operations:
            vars(project_state).pop("apps", None)
            before = project_state.clone()
            step.state_forwards(self.app_label, project_state)
            states = before, project_state
            if isinstance(step, _LOCAL):
                is_new = isinstance(step, migrations.CreateModel)
                model = self.app_label, (step.name if is_new else step.model_name).lower()
                states = [_around(model, state) for state in states]
            step.database_forwards(self.app_label, schema_editor, *states)
        return project_state


def check_now(apps, schema_editor):
    """PostgreSQL makes no index on a table whose new rows still wait for their checks."""
    schema_editor.connection.check_constraints()


def _around(model, state):
    needed, waiting = {}, [model]
    for key in waiting:
        if key in state.models and key not in needed:
            needed[key] = state.models[key]
            related = (each.remote_field for each in needed[key].fields.values())
            waiting += [resolve_relation(each.model, *key) for each in related if each]
    return ProjectState(needed)
