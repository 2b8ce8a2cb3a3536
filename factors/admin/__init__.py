from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from factors.admin import errata, factors, revisions

__all__ = ["errata", "factors", "revisions"]

admin.site.site_header = admin.site.site_title = _("Umeawase admin")
admin.site.index_title = _("Keeping the factors")
admin.site.enable_nav_sidebar = False
