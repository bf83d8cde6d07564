from django.urls import path

from wearline.rounds.views import corrections, entry, labels, offline, records, rounds

urlpatterns = [
    path("assets/<int:pk>/inspect/", entry.inspect, name="inspect"),
    path("assets/<int:pk>/inspections/", records.asset_inspections, name="asset-inspections"),
    path("assets/<int:pk>/labels/", labels.labels, name="labels"),
    path("inspections/<int:pk>/", records.inspection, name="inspection"),
    path("readings/<int:pk>/", corrections.correct_reading, name="reading-correct"),
    path("scan/", labels.scan, name="scan"),
    path("scan/picture/", labels.read_label, name="label-read"),
    path("rounds/", rounds.rounds, name="rounds"),
    path("rounds/new/", rounds.new_round, name="round-new"),
    path("rounds/<int:pk>/", rounds.round_page, name="round"),
    path("rounds/<int:pk>/edit/", rounds.change_round, name="round-edit"),
    path("rounds/<int:pk>/walk/", entry.walk, name="round-walk"),
    path("phone/session/", offline.session, name="phone-session"),
    path("phone/no-signal/", offline.no_signal, name="no-signal"),
    path("manifest.webmanifest", offline.manifest, name="manifest"),
    path("service-worker.js", offline.service_worker, name="service-worker"),
]
