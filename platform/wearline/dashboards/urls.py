from django.urls import path

from wearline.dashboards import asset_page, report, settings_page, today, tree, wall

urlpatterns = [
    path("", today.today, name="today"),
    path("wall/", wall.wall, name="wall"),
    path("report/", report.report, name="report"),
    path("assets/", tree.plant, name="plant"),
    path("assets/<int:pk>/", asset_page.asset, name="asset"),
    path("assets/<int:pk>/branch/", tree.branch, name="branch"),
    path("tag/<path:tag>", tree.by_tag, name="asset-by-tag"),
    path("settings/", settings_page.settings, name="settings"),
]
