from django.urls import include, path

urlpatterns = [path("", include("wearline.inspections.entries.urls"))]
