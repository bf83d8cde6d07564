from django.urls import path

from wearline.dashboards import asset_page, plugin_panels, report, settings_page, today, tree, wall

urlpatterns = [
    path("", today.today, name="today"),
    path("wall/", wall.wall, name="wall"),
    path("report/", report.report, name="report"),
    path("assets/", tree.plant, name="plant"),
    path("assets/<int:pk>/", asset_page.asset, name="asset"),
    path("assets/<int:pk>/branch/", tree.branch, name="branch"),
    path("assets/<int:pk>/panels/<str:plugin>/<str:panel_id>/", plugin_panels.panel, name="plugin-panel"),
    path("tag/<path:tag>", tree.by_tag, name="asset-by-tag"),
    path("settings/", settings_page.settings, name="settings"),
]
