from django.urls import path

from wearline.inventory import views

urlpatterns = [
    path("spares/", views.spares, name="spares"),
    path("spares/new/", views.add_spare, name="spare-new"),
    path("spares/<int:pk>/", views.spare, name="spare"),
    path("spares/<int:pk>/edit/", views.edit_spare, name="spare-edit"),
    path("spares/moves/<int:pk>/void/", views.void_move, name="stock-move-void"),
]
