from django.urls import path, register_converter
from django.urls.converters import StringConverter

from factors import views
from factors.models import KEY


class RevisionName(StringConverter):
    regex = r"[A-Za-z0-9_-]+/[A-Za-z0-9_.-]+"


class FactorKey(StringConverter):
    regex = KEY


register_converter(RevisionName, "revision")
register_converter(FactorKey, "factor")

urlpatterns = [
    path("", views.index, name="factor-index"),
    path("compare/", views.compare, name="factor-compare"),
    path("<revision:name>/", views.revision, name="factor-revision"),
    path("<revision:name>/download", views.download, name="factor-download"),
    path("<revision:name>/errata/<int:number>/", views.erratum, name="factor-erratum"),
    path("<revision:name>/<factor:key>/", views.factor, name="factor"),
]
