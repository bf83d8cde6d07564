from django.urls import include, path

from wearline.inspections import views

urlpatterns = [
    path("assets/<int:pk>/points/new/", views.add_point, name="point-new"),
    path("points/<int:pk>/", views.edit_point, name="point-edit"),
    path("assets/<int:pk>/readings/", views.readings, name="asset-readings"),
    path("", include("wearline.inspections.entries.urls")),
]
