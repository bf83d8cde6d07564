from django.urls import path

from wearline.conclusions import views

urlpatterns = [
    path("conclusions/", views.conclusions, name="conclusions"),
    path("conclusions/<int:pk>/", views.conclusion, name="conclusion"),
    path("conclusions/<int:pk>/record/", views.record, name="conclusion-record"),
    path("conclusions/<int:pk>/withdraw/", views.withdraw, name="conclusion-withdraw"),
    path("assets/<int:pk>/conclusions/", views.asset_conclusions, name="asset-conclusions"),
    path("assets/<int:pk>/conclusions/draft/", views.draft, name="conclusion-draft"),
]
