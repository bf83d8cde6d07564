from django.urls import path

from wearline.dashboards import asset_page, settings_page, today, tree

urlpatterns = [
    path("", today.today, name="today"),
    path("assets/", tree.plant, name="plant"),
    path("assets/<int:pk>/", asset_page.asset, name="asset"),
    path("assets/<int:pk>/branch/", tree.branch, name="branch"),
    path("tag/<path:tag>", tree.by_tag, name="asset-by-tag"),
    path("settings/", settings_page.settings, name="settings"),
]
