from django.urls import URLPattern, include, path, re_path

from wearline.api import token_pages, views
from wearline.api.v1 import api

_patterns, _app, _namespace = api.urls
_operations = [
    URLPattern(one.pattern, views.in_api_form(one.callback), name=one.name)
    for one in _patterns
    if isinstance(one, URLPattern) and one.name != "api-root"
]

urlpatterns = [
    path("settings/tokens/", token_pages.token_list, name="tokens"),
    path("settings/tokens/<int:pk>/revoke/", token_pages.revoke, name="token-revoke"),
    path("api/v1/openapi.json", views.document, name="api-document"),
    path("api/v1/docs", views.docs, name="api-docs"),
    path("api/v1/", include((_operations, _app), _namespace)),
    re_path(r"^api/v1/", views.no_such_route),
]
