from django.urls import path

from wearline.people.views import people, signing_in

urlpatterns = [
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-in/<int:pk>/<token>/", signing_in.sign_in_by_link, name="sign-in-by-link"),
    path("sign-out/", signing_in.sign_out, name="sign-out"),
    path("first-admin/<token>/", signing_in.first_admin, name="first-admin"),
    path("password/", signing_in.reset, name="reset-password"),
    path("password/<uidb64>/<token>/", signing_in.set_password, name="set-password"),
    path("settings/account/", people.account, name="account"),
    path("settings/account/password/", people.change_password, name="change-password"),
    path("settings/people/", people.people, name="people"),
    path("settings/people/new/", people.person, name="person-new"),
    path("settings/people/<int:pk>/", people.person, name="person"),
    path("settings/people/<int:pk>/remove/", people.remove, name="person-remove"),
]
