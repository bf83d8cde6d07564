from django.urls import path

from wearline.exchange import views

urlpatterns = [
    path("exchange/", views.home, name="exchange"),
    path("exchange/imports/<int:pk>/", views.one_import, name="import"),
    path("exchange/imports/<int:pk>/notes/", views.notes, name="import-notes"),
    path("exchange/imports/<int:pk>/bad-rows/<int:sheet>/", views.bad_rows, name="import-bad-rows"),
    path("exchange/imports/<int:pk>/discard/", views.discard, name="import-discard"),
    path("exchange/imports/<int:pk>/undo/", views.undo, name="import-undo"),
    path("exchange/lists/<slug:kind>/", views.download, name="download"),
    path("exchange/templates/<slug:kind>/", views.template, name="import-template"),
]
