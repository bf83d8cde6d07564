"""Whether a serial number that stands on two sites is one part. It is, if somebody who has both sites said so."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from django.db.models import Q

from wearline.accounts.rights import Right
from wearline.core.batches import batches
from wearline.plant.models import Asset, Change, LocalSerial

Claim = tuple[int, str]
"""A site's id and a serial number."""


def claim(change: Change, claims: Iterable[Claim]) -> None:
    """Call it before the records that give these numbers are stored. A number's first record on a site decides.

    The person is told nothing: even a refusal would confirm that another site has that number.
    """
    reach = change.by.sites_with(Right.RECORD) if change.by else None
    for batch in batches({(site, serial) for site, serial in claims if serial}):
        serials = {serial for _site, serial in batch}
        local = local_among(serials)
        if reach is None and not local:
            continue
        standing, ever = _uses(serials, Q(repairs__voided=None) | Q(repairs__voided=change)), _uses(serials, Q())
        for site, serial in batch:
            if site in standing[serial]:
                continue
            if reach is not None and ever[serial] - reach:
                keep_local(site, [serial])
            elif site in ever[serial]:  # Its earlier records here were all voided.
                LocalSerial.objects.filter(site=site, serial=serial).delete()


def keep_local(site_id: int, serials: Iterable[str]) -> None:
    LocalSerial.objects.bulk_create(
        (LocalSerial(site_id=site_id, serial=one) for one in serials), ignore_conflicts=True
    )


def local_among(serials: Collection[str]) -> set[Claim]:
    found = (LocalSerial.objects.filter(serial__in=batch).values_list("site", "serial") for batch in batches(serials))
    return {row for rows in found for row in rows}


def _uses(serials: Collection[str], which_repairs: Q) -> dict[str, set[int]]:
    """The sites on which each number stands."""
    assets, sites = Asset.objects.order_by(), defaultdict(set)
    fitted = assets.filter(which_repairs, repairs__serial__in=serials).values_list("site", "repairs__serial")
    for site, serial in (*assets.filter(serial__in=serials).values_list("site", "serial"), *fitted):
        sites[serial].add(site)
    return sites
