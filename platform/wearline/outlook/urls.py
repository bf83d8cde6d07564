from django.urls import path

from wearline.outlook.views import outlook, shutdowns, track_record

urlpatterns = [
    path("outlook/", outlook.outlook, name="outlook"),
    path("outlook/shutdowns/", shutdowns.shutdowns, name="shutdowns"),
    path("outlook/shutdowns/new/", shutdowns.edit, name="shutdown-new"),
    path("outlook/shutdowns/<int:pk>/", shutdowns.edit, name="shutdown-edit"),
    path("outlook/shutdowns/<int:pk>/work/", shutdowns.work, name="shutdown-work"),
    path("outlook/shutdowns/<int:pk>/remove/", shutdowns.remove, name="shutdown-remove"),
    path("outlook/shutdowns/<int:pk>/orders/", shutdowns.add_orders, name="shutdown-orders"),
    path("track-record/", track_record.track_record, name="track-record"),
    path("track-record/<int:pk>/", track_record.interval, name="interval"),
]
