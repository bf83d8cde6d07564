"""Audit rows about people and settings. They belong to no asset, so each names the sites whose admin may read it."""

from collections.abc import Collection, Sequence

from django.db.models import Q, QuerySet

from wearline.accounts.models import EditSite, User
from wearline.accounts.rights import Right
from wearline.plant.models import Change, Edit


def record_for_admins(found: Sequence[Edit], site_ids: Collection[int | None]) -> None:
    """Store them, for whoever is an admin of every one of those sites. None stands for all sites."""
    stored = Edit.objects.bulk_create(found)
    if None not in site_ids:
        sites = {site for site in site_ids if site}
        EditSite.objects.bulk_create(EditSite(edit=edit, site_id=site) for edit in stored for site in sites)


def record_about(change: Change, person: User, field: str, after: str, before: str = "") -> None:
    edit = Edit(change=change, subject=person.username, field=field, before=before, after=after)
    record_for_admins([edit], list(person.grants.values_list("site", flat=True)))


def edits_seen_by(user: User) -> QuerySet[Edit]:
    looked_after, seen = user.sites_with(Right.ADMINISTER), user.sites_with(Right.VIEW)
    if looked_after is None:
        return Edit.objects.all()
    beyond = EditSite.objects.exclude(site_id__in=looked_after).values("edit")
    within = EditSite.objects.filter(site_id__in=looked_after).exclude(edit__in=beyond).values("edit")
    of_assets = Q(asset__isnull=False) if seen is None else Q(asset__site__in=seen)
    return Edit.objects.filter(of_assets | Q(pk__in=within))
