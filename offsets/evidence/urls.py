from django.urls import include, path

from offsets.evidence import views

inventory_patterns = [
    path("entries/<int:entry_id>/evidence/", views.evidence, name="evidence"),
    path("entries/<int:entry_id>/evidence/<int:file_id>/remove/", views.remove_file, name="remove-file"),
    path("files/<int:file_id>", views.file, name="file"),
]

urlpatterns = [path("i/<uuid:inventory_id>/", include(inventory_patterns))]
