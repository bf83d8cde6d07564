from django.urls import path

from wearline.accounts import views

urlpatterns = [
    path("sign-in/", views.sign_in, name="sign-in"),
    path("sign-in/<int:pk>/<token>/", views.sign_in_by_link, name="sign-in-by-link"),
    path("sign-out/", views.sign_out, name="sign-out"),
    path("password/<uidb64>/<token>/", views.set_password, name="set-password"),
]
