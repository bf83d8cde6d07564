from django.urls import path

from wearline.work.views import lists, orders, plans, rulings

urlpatterns = [
    path("work/", lists.work, name="work"),
    path("work/new/", orders.pick, name="order-pick"),
    path("work/<int:pk>/", orders.show, name="order"),
    path("work/<int:pk>/card/", orders.card, name="order-card"),
    path("work/<int:pk>/edit/", orders.edit, name="order-edit"),
    path("work/<int:pk>/close/", orders.close, name="order-close"),
    path("work/<int:pk>/cancel/", orders.cancel, name="order-cancel"),
    path("work/plans/", plans.plans, name="plans"),
    path("work/plans/new/", plans.pick, name="plan-pick"),
    path("work/plans/<int:pk>/", plans.show, name="plan"),
    path("work/plans/<int:pk>/edit/", plans.edit, name="plan-edit"),
    path("assets/<int:pk>/work/", lists.asset_work, name="asset-work"),
    path("assets/<int:pk>/work/new/", orders.add, name="order-new"),
    path("assets/<int:pk>/work/raise/", orders.raise_for_forecast, name="order-raise"),
    path("assets/<int:pk>/plans/new/", plans.add, name="plan-new"),
    path("assets/<int:pk>/rulings/new/", rulings.add, name="ruling-new"),
    path("rulings/<int:pk>/withdraw/", rulings.withdraw, name="ruling-withdraw"),
]
