from django.urls import path

from offsets.updates import views

urlpatterns = [
    path("i/<uuid:inventory_id>/factors/", views.revisions, name="revisions"),
    path("i/<uuid:inventory_id>/factors/<int:revision_id>/", views.compare, name="compare-revision"),
    path("i/<uuid:inventory_id>/factors/history/<int:move_id>/", views.past_move, name="move"),
]
