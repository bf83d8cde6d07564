from django.urls import include, path

_APPS = [
    "ui",
    "people",
    "asset_pages",
    "inspections",
    "repairs",
    "assessments",
    "work",
    "inventory",
    "rounds",
    "reliability",
    "conclusions",
    "outlook",
    "notices",
    "dashboards",
    "workbench",
    "exchange",
    "sensors",
    "audit",
    "api",
    "operations",
]

urlpatterns = [path("", include(f"wearline.{app}.urls")) for app in _APPS]
handler500 = "wearline.operations.trouble.explain"
