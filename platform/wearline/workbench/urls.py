from django.urls import path

from wearline.workbench.views import machines, methods, reference, saved

urlpatterns = [
    path("workbench/", methods.index, name="workbench"),
    path("workbench/methods/<path:method_id>/save/", methods.save, name="calculation-save"),
    path("workbench/methods/<path:method_id>/", methods.method, name="method"),
    path("workbench/reference/", reference.index, name="reference"),
    path("workbench/reference/methods/<path:method_id>/", reference.method, name="method-reference"),
    path("workbench/reference/part-types/<path:type_id>/", reference.part_type, name="type-reference"),
    path("assets/<int:pk>/calculations/", saved.of_asset, name="asset-calculations"),
    path("calculations/<int:pk>/", saved.calculation, name="calculation"),
    path("calculations/<int:pk>/void/", saved.void, name="calculation-void"),
    path("templates/", machines.index, name="templates"),
    path("templates/<path:template_id>/", machines.create, name="template"),
    path("assets/<int:pk>/missing-data/", machines.complete, name="machine-data"),
]
