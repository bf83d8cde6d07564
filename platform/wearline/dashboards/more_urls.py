from django.urls import path

from wearline.dashboards import report, wall

urlpatterns = [
    path("report/", report.report, name="report"),
    path("wall/", wall.wall, name="wall"),
]
