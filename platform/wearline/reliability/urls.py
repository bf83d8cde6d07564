from django.urls import path

from wearline.reliability.views import dashboard, diagrams, fmeca, indicators

urlpatterns = [
    path("reliability/", dashboard.dashboard, name="reliability"),
    path("reliability/repairs/", dashboard.repairs, name="reliability-repairs"),
    path("reliability/machines/", dashboard.machines, name="reliability-machines"),
    path("reliability/parts/", dashboard.parts, name="reliability-parts"),
    path("reliability/backlog/", dashboard.backlog, name="reliability-backlog"),
    path("reliability/models/", indicators.model_reliability, name="reliability-models"),
    path("assets/<int:pk>/reliability/", indicators.asset_reliability, name="asset-reliability"),
    path("assets/<int:pk>/reliability/fmeca/", fmeca.table, name="fmeca"),
    path("assets/<int:pk>/reliability/fmeca/rate/", fmeca.rate, name="fmeca-rate"),
    path("assets/<int:pk>/reliability/diagrams/new/", diagrams.add, name="diagram-new"),
    path("reliability/diagrams/<int:pk>/", diagrams.show, name="diagram"),
    path("reliability/diagrams/<int:pk>/edit/", diagrams.edit, name="diagram-edit"),
]
