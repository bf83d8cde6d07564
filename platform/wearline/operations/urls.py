from django.urls import path

from wearline.operations import plugin_settings_page, plugins_page, run_pages, views

urlpatterns = [
    path("settings/runs/", run_pages.runs, name="runs"),
    path("settings/runs/<int:pk>/", run_pages.run, name="run"),
    path("settings/runs/schedule/", run_pages.schedule, name="schedule"),
    path("settings/plugins/", plugins_page.plugins, name="plugins"),
    path("healthz", views.healthz, name="healthz"),
    path("readyz", views.readyz, name="readyz"),
    path("metrics", views.metrics, name="metrics"),
    path("settings/plugins/<str:plugin>/", plugin_settings_page.plugin_settings, name="plugin-settings"),
]
