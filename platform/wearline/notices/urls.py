from django.urls import path

from wearline.notices.views import notices, webhooks

urlpatterns = [
    path("notifications/", notices.notices, name="notices"),
    path("notifications/choices/", notices.preferences, name="notice-choices"),
    path("settings/webhooks/", webhooks.webhooks, name="webhooks"),
    path("settings/webhooks/new/", webhooks.webhook, name="webhook-new"),
    path("settings/webhooks/<int:pk>/", webhooks.webhook, name="webhook"),
]
