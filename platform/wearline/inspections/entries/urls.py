from django.urls import path

from wearline.inspections.entries import views

urlpatterns = [
    path("assets/<int:pk>/entries/", views.entries, name="asset-entries"),
    path("assets/<int:pk>/entries/new/", views.add, name="entry-new"),
    path("entries/<int:pk>/", views.correct, name="entry-correct"),
    path("entries/<int:pk>/void/", views.void, name="entry-void"),
    path("assets/<int:pk>/drawing/", views.upload_drawing, name="drawing-upload"),
    path("assets/<int:pk>/drawing/pins/", views.pins, name="drawing-pins"),
]
