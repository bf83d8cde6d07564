from django.urls import path

from wearline.asset_pages.views import assets, horizons, meters

urlpatterns = [
    path("assets/new/", assets.edit, name="asset-new"),
    path("assets/<int:pk>/edit/", assets.edit, name="asset-edit"),
    path("assets/<int:pk>/state/", assets.state, name="asset-state"),
    path("moves/<int:pk>/", assets.move, name="move-correct"),
    path("assets/<int:pk>/meters/", meters.meters, name="asset-meters"),
    path("assets/<int:pk>/meters/read/", meters.read, name="meter-read"),
    path("meter-readings/<int:pk>/", meters.correct, name="meter-correct"),
    path("attachments/<int:pk>/", assets.attachment, name="attachment"),
    path("settings/horizons/", horizons.horizons, name="horizons"),
]
