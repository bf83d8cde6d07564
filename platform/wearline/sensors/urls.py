from django.urls import path

from wearline.sensors import views

urlpatterns = [
    path("settings/sensors/", views.sensors, name="sensors"),
    path("settings/sensors/new/", views.add, name="sensor-add"),
    path("settings/sensors/<int:pk>/remove/", views.remove, name="sensor-remove"),
    path("settings/sensors/clear/", views.clear, name="sensors-clear"),
]
