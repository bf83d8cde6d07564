from django.urls import path

from wearline.audit import views

urlpatterns = [
    path("assets/<int:pk>/timeline/", views.timeline, name="asset-timeline"),
    path("settings/audit/", views.audit, name="audit"),
]
