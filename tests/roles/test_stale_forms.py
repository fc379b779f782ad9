"""No edit form overwrites what somebody else changed since it was opened."""

from django.contrib import admin
from django.db import models
from django.test import Client

from common.admin.links import change_url
from tests.forms import open_form
from tests.roles.world import World


def _changeable_text(model, names):
    texts = (f for f in model._meta.concrete_fields if isinstance(f, models.CharField))
    return next((f for f in texts if f.name in names and not f.choices), None)


def test_every_edit_form_refuses_to_overwrite(db, admin_user):
    world, client, tried = World("SWOJA"), Client(), []
    client.force_login(admin_user)
    for model in admin.site._registry:
        if model._meta.label == "auth.Group":
            continue
        row = world.row_of(model)
        form = (client.get(change_url(row)).context or {}).get("adminform")
        if not (form and form.form.fields):
            continue
        assert "seen" in form.form.fields, model
        if field := _changeable_text(model, form.form.fields):
            save = open_form(client, change_url(row))
            model._base_manager.filter(pk=row.pk).update(**{field.name: "7"})

            assert "Someone else has changed this" in save().text, model
            row.refresh_from_db()
            assert getattr(row, field.name) == "7"
            tried.append(model)
    assert len(tried) > 10
