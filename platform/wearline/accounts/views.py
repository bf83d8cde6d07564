from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy

from wearline.accounts.access import public
from wearline.accounts.links import sign_in_tokens
from wearline.accounts.models import User

sign_in = public(auth_views.LoginView.as_view(template_name="accounts/sign_in.html"))
sign_out = public(auth_views.LogoutView.as_view())
set_password = public(
    auth_views.PasswordResetConfirmView.as_view(
        template_name="accounts/set_password.html", post_reset_login=True, success_url=reverse_lazy("today")
    )
)


@public
def sign_in_by_link(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    user = User.objects.filter(pk=pk, is_active=True).first()
    if user is not None and sign_in_tokens.check_token(user, token):
        auth.login(request, user)
    elif not request.user.is_authenticated:
        return render(request, "accounts/set_password.html", status=403)
    return redirect("today")
