from django.urls import path

from wearline.repairs.views import codes, entry, log

urlpatterns = [
    path("repairs/", log.repairs, name="repairs"),
    path("repairs/new/", entry.pick, name="repair-pick"),
    path("repairs/<int:pk>/", log.repair, name="repair"),
    path("repairs/<int:pk>/finish/", entry.finish, name="repair-finish"),
    path("repairs/<int:pk>/correct/", entry.correct, name="repair-correct"),
    path("repairs/<int:pk>/void/", entry.void, name="repair-void"),
    path("repairs/<int:pk>/photos/", entry.add_photos, name="repair-photos"),
    path("repairs/<int:pk>/photos/remove/", entry.remove_photo, name="repair-photo-remove"),
    path("assets/<int:pk>/repairs/", log.asset_repairs, name="asset-repairs"),
    path("assets/<int:pk>/repairs/new/", entry.add, name="repair-new"),
    path("settings/codes/", codes.codes, name="codes"),
]
