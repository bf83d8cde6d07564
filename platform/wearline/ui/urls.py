from django.urls import path

from wearline.ui import views

urlpatterns = [
    path("wearline.css", views.stylesheet, name="stylesheet"),
    path("plotly.js", views.plotly, name="plotly"),
]
