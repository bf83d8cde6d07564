from django.urls import path

from wearline.reliability.views import indicators

urlpatterns = [
    path("assets/<int:pk>/reliability/", indicators.asset_reliability, name="asset-reliability"),
    path("reliability/models/", indicators.model_reliability, name="reliability-models"),
]
