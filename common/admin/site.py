from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from unfold.sites import UnfoldAdminSite


class Site(UnfoldAdminSite):
    index_title = _("Home")

    def extra_urls(self) -> list[URLPattern]:
        from common.admin.pages import registered_pages

        return [
            path(page.route, self.admin_view(page.as_view()), name=page.name)
            for page in registered_pages()
        ]
