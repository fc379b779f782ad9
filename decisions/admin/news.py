from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.admin.pages import FormPage, register_page
from common.forms import AdminForm
from decisions.operations.news import mark_all_read


class ReadForm(AdminForm):
    #: The newest that was on the screen.
    up_to = forms.IntegerField(widget=forms.HiddenInput, initial=0, max_value=2**62, min_value=0)


@register_page
class ReadNewsPage(FormPage):
    route, name = "news/read/", "read_news"
    title = submit_label = _("Mark all as read")
    permission = "decisions.view_decision"
    form_class = ReadForm

    def perform(self, form: Any) -> None:
        mark_all_read(user=self.request.user, **form.cleaned_data)
