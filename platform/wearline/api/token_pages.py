"""The page on which people make and revoke their tokens, and admins revoke those of others."""

import secrets

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.api import tokens
from wearline.api.models import Token
from wearline.people.managing import managed_by
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change


class TokenForm(forms.Form):
    label = forms.CharField(
        label=gettext_lazy("What will use it"), max_length=100, help_text=gettext_lazy("Such as: historian, line 2.")
    )
    nonce = forms.CharField(widget=forms.HiddenInput, required=False, initial=secrets.token_hex)

    def secret(self, user: User) -> str:
        """A form sent twice gives one token. It takes the server's key too, so the blank form tells nothing."""
        seed = f"{user.pk}:{self.cleaned_data['nonce'] or secrets.token_hex()}:{self.cleaned_data['label']}"
        return tokens.PREFIX + salted_hmac("wearline.api.token", seed, algorithm="sha256").hexdigest()


@needs(Right.VIEW)
@never_cache
def token_list(request: Request) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), ""
    if form.is_valid():
        with changing(request.user, Change.Source.FORM) as change:
            token = tokens.issue(change, request.user, form.cleaned_data["label"], form.secret(request.user))
        form, secret = TokenForm(), "" if token.revoked_at else form.secret(request.user)
    working = _in_reach(request.user).filter(revoked_at=None).select_related("user")
    others = working.exclude(user=request.user).order_by("user__username", "-pk")
    context = {
        "form": form,
        "secret": secret,
        "own": working.filter(user=request.user).order_by("-pk"),
        "others": Paginator(others, 50).get_page(request.GET.get("page")),
    }
    return render(request, "api/tokens.html", context)


@needs(Right.VIEW)
@require_POST
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(_in_reach(request.user), pk=pk)
    with changing(request.user, Change.Source.FORM) as change:
        tokens.revoke(change, token)
    messages.success(request, _("The token “%(label)s” no longer works.") % {"label": token.label})
    return redirect("tokens")


def _in_reach(user: User) -> QuerySet[Token]:
    return Token.objects.filter(Q(user=user) | Q(user__in=managed_by(user)))
