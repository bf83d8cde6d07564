"""Matching the tags and point names in sheets to the plant's, whatever their letter case and spacing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.exchange.files.cells import as_text, folded
from wearline.exchange.parsing.tables import Table
from wearline.inspections.models import Point
from wearline.inspections.points import points_of
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset

UNNAMED_POINT = "reading"
_WHOLE_NUMBER = re.compile(r"0*(\d+?)(?:\.0+)?")


def sole_spellings(names: Iterable[str], fold: Callable[[str], str] = folded) -> dict[str, str]:
    """By their folded forms, leaving out those that two names share."""
    spellings = defaultdict(set)
    for name in names:
        spellings[fold(name)].add(name)
    return {key: min(own) for key, own in spellings.items() if len(own) == 1}


def _unpadded(name: str) -> str:
    """SAP writes 4711 as 00004711, and a spreadsheet as 4711.0."""
    return number[1] if len(name) < 100 and (number := _WHOLE_NUMBER.fullmatch(name)) else folded(name)


def _by_number(names: Iterable[str]) -> dict[str, str]:
    return sole_spellings(names, _unpadded)


def _find_numbered(user: User | None, tags: set[str]) -> dict[str, Asset]:
    """Only for records: a list of assets may well hold both 1 and 01."""
    if not (numbers := {tag: key for tag in tags if (key := _unpadded(tag)).isdecimal()}):
        return {}
    stored = _by_number(Asset.objects.for_user(user).values_list("tag", flat=True).iterator())
    meant = {tag: stored[key] for tag, key in numbers.items() if key in stored}
    found = assets_by_tag(user, meant.values())
    return {tag: found[own] for tag, own in meant.items()}


def _note_numbered(table: Table) -> None:
    """By the sheet's own cells, as a second try without the bad rows finds the tags respelt already."""
    source, tags, column = table.source, table.values["asset"], table.origins["asset"]
    numbers = {cell for cell in source.distinct(column) if _unpadded(as_text(cell)).isdecimal()}
    cells = source.sheet.columns[column]
    firsts = {cells[index]: index for index in reversed(table.rows) if cells[index] in numbers} if numbers else {}
    for cell, index in firsts.items():
        if as_text(cell) != tags[index]:
            source.report.warnings.add(source.place(index, column), _("This was taken to be “%s”.") % tags[index])


def find_assets(user: User | None, tags: set[str]) -> dict[str, Asset]:
    found = assets_by_tag(user, tags)
    if missing := tags - set(found):
        stored = sole_spellings(Asset.objects.for_user(user).values_list("tag", flat=True).iterator())
        meant = {tag: stored[folded(tag)] for tag in missing if folded(tag) in stored}
        others = assets_by_tag(user, meant.values())
        found |= {tag: others[own] for tag, own in meant.items()}
    return found


def name_assets(user: User | None, tables: Sequence[Table], right: Right = Right.ENGINEER) -> dict[str, Asset]:
    """Respell the `asset` column as the plant has it, and refuse the rows of sites on which `user` may not import."""
    spelt = {tag for table in tables for tag in map(table.values["asset"].__getitem__, table.rows)}
    found = find_assets(user, spelt)
    found |= _find_numbered(user, spelt - found.keys())
    first: dict[str, str] = {}
    tags = {tag: found[tag].tag if tag in found else first.setdefault(_unpadded(tag), tag) for tag in sorted(spelt)}
    barred = {asset.tag for asset in found.values() if user and not user.may(right, asset.site_id)}
    message = (
        _("Only the site's managers may import plans and orders.")
        if right == Right.PLAN
        else _("Only the site's engineers may import.")
    )
    for table in tables:
        column = table.values["asset"] = list(map(tags.get, table.values["asset"], table.values["asset"]))
        _note_numbered(table)
        if barred:
            for index in [index for index in table.rows if column[index] in barred]:
                table.source.report.problems.add(table.place(index, "asset"), message)
            table.rows = [index for index in table.rows if column[index] not in barred]
    return {asset.tag: asset for asset in found.values()}


def name_points(tables: Sequence[Table], assets: dict[str, Asset]) -> set[tuple[str, str]]:
    """Respell the `point` column of readings, and fill it in for a part with one point. Gives the pairs not found."""
    tags = {asset.pk: tag for tag, asset in assets.items()}
    points: dict[str, dict[str, Point]] = defaultdict(dict)
    for point in points_of(tags).values():
        points[tags[point.asset_id]][folded(point.name)] = point
    missing: dict[tuple[str, str], str] = {}

    def named(tag: str, spelt: str | None) -> str:
        own = points[tag]
        if spelt is None:
            measured = [point.name for point in own.values() if not point.is_dropped]
            if measured:
                return measured[0] if len(measured) == 1 else ""
        key = folded(spelt := spelt or UNNAMED_POINT)
        if key not in own and (number := _unpadded(spelt)).isdecimal():
            key = _by_number(own).get(number, number)
        return own[key].name if key in own else missing.setdefault((tag, key), spelt)

    for table in tables:
        _prefer_whole_heading(table, points)
        own, spelt = table.values["asset"], table.values.get("point") or _blanks(table)
        pairs = zip(map(own.__getitem__, table.rows), map(spelt.__getitem__, table.rows), strict=True)
        names = {pair: named(*pair) for pair in dict.fromkeys(pairs)}
        column = table.values["point"] = list(map(names.get, zip(own, spelt, strict=True)))
        for index in [index for index in table.rows if not column[index]]:
            message = _("This part has several points. Name the one that was measured.")
            table.source.report.problems.add(table.place(index, "point"), message)
        table.rows = [index for index in table.rows if column[index]]
    return {(tag, name) for (tag, _key), name in missing.items()}


def _blanks(table: Table) -> list[None]:
    return [None] * table.source.sheet.height


def _prefer_whole_heading(table: Table, points: dict[str, dict[str, Point]]) -> None:
    """A point may really be called “Fan in”, which is then no “Fan” in inches."""
    key = folded(table.heading)
    for index in table.rows if key and table.rows and key != folded(table.get(table.rows[0], "point")) else ():
        if key in points[table.values["asset"][index]]:
            table.values["point"][index] = table.heading
            if "unit" not in table.origins and "unit" in table.values:
                table.values["unit"][index] = None
