from functools import cached_property

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from wearline.accounts.rights import RIGHTS, Right, Role
from wearline.core.languages import text_of_label
from wearline.sdk import Text


class User(AbstractBaseUser):
    username = models.CharField(_("user name"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(_("full name"), max_length=150, blank=True)
    email = models.EmailField(_("email address"), blank=True)
    is_active = models.BooleanField(_("may sign in"), default=True)
    is_removed = models.BooleanField(_("removed"), default=False, db_default=False)
    prefers_inches = models.BooleanField(_("type and show readings in inch units"), default=False)

    objects = BaseUserManager()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.full_name or self.username

    def sites_with(self, right: Right) -> frozenset[int] | None:
        """The ids of the sites on which this person has the right; None means every site, present and future."""
        sites = [site for role, site in self._grants if right in RIGHTS[role]]
        return None if None in sites else frozenset(site for site in sites if site is not None)

    def may(self, right: Right, site_id: int | None) -> bool:
        """With no site, whether the right holds on every site, as making a site or changing a setting needs."""
        sites = self.sites_with(right)
        return sites is None or site_id in sites

    def may_somewhere(self, right: Right) -> bool:
        return self.sites_with(right) != frozenset()

    @cached_property
    def _grants(self) -> list[tuple[str, int | None]]:
        return list(self.grants.values_list("role", "site_id")) if self.is_active else []


class Grant(models.Model):
    """A role on one site or, with no site, on all of them."""

    user = models.ForeignKey(User, models.CASCADE, related_name="grants")
    role = models.CharField(max_length=20, choices=Role)
    site = models.ForeignKey("plant.Asset", models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.words)

    @property
    def words(self) -> str:
        return Text(": ").join(
            [text_of_label(Role(self.role).label), str(self.site) if self.site else Text("all sites")]
        )


class EditSite(models.Model):
    """A site that an audit row about a person or a setting concerned, when it was written."""

    edit = models.ForeignKey("plant.Edit", models.CASCADE, related_name="+")
    site_id = models.BigIntegerField(db_index=True)
    """No foreign key: if the site went, its row must still keep the edit from the admins of the others."""

    def __str__(self) -> str:
        return f"{self.edit_id}: {self.site_id}"


class Attempt(models.Model):
    """A try at signing in or at resetting a password, kept for a quarter of an hour."""

    key = models.CharField(max_length=64, db_index=True)
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return self.key
