"""The one way in which a read is narrowed to a person's sites."""

from typing import TYPE_CHECKING, Any, Self, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import Http404

from wearline.accounts.rights import Right

if TYPE_CHECKING:
    from wearline.accounts.models import User

M = TypeVar("M", bound=models.Model)


class SiteScoped(models.QuerySet[M]):
    """For a model whose `SITE` is the lookup that leads to its site, such as `asset__site`."""

    def for_user(self, user: "User | None", right: Right = Right.VIEW) -> Self:
        """The rows on which `user` has `right`. No user means the command line or a worker, which see all."""
        sites = None if user is None else user.sites_with(right)
        model: Any = self.model
        return self.all() if sites is None else self.filter(**{f"{model.SITE}__in": sites})

    def get_for(self, user: "User", right: Right = Right.VIEW, **lookup: Any) -> M:
        """One row. Another site's is 404, as if it did not exist; one that may only be looked at is 403."""
        found = self.for_user(user, right).filter(**lookup).first()
        if found is not None:
            return found
        raise PermissionDenied if self.for_user(user).filter(**lookup).exists() else Http404
