from datetime import date
from typing import Any

from ninja import Query
from pydantic import BaseModel, Field, JsonValue

from wearline.accounts.rights import Right
from wearline.api.filters import ByAsset, asset_tagged, chosen
from wearline.api.operations import Call, Operations, store
from wearline.api.schemas import Day, Given, Page, Reason, Stored, Text, When
from wearline.plant.assets import AssetRow, save_assets
from wearline.plant.models import Asset

operations = Operations("Assets")


class AssetIn(Given):
    """What is not named stays as it is."""

    tag: Text
    name: Text = ""
    parent: Text | None = Field(None, description="A tag; null makes it a site.")
    type: Text = Field("", description="A part type, such as `wearing-part`.")
    model: Text = ""
    criticality: Text = Field("", description="`low`, `medium`, `high` or empty.")
    in_service: Day | None = None
    retired: Day | None = None
    records_from: Day | None = None
    age_by: Text = Field("", description="`calendar` or a meter's name; empty for the part type's own choice.")
    serial: Text = ""
    age_at_start: float | None = None
    parameters: dict[Text, JsonValue] = Field({}, description="As the part type's schema has them; null removes one.")
    custom: dict[Text, Text | None] = Field({}, description="The plant's own fields; null removes one.")
    since: When | None = Field(None, description="From when the parent, model and parameters hold; else a correction.")

    def row(self) -> AssetRow:
        named = self.model_fields_set - {"tag", "parameters", "custom", "since"}
        values = {name: getattr(self, name) for name in named}
        if "parent" in values:
            values["parent"] = self.parent or ""
        return AssetRow(self.tag, values, self.parameters, self.custom, self.since)


class AssetOut(BaseModel):
    tag: str
    name: str
    parent: str | None
    type: str
    model: str
    criticality: str
    in_service: date | None
    retired: date | None
    records_from: date | None
    age_by: str
    serial: str
    age_at_start: float | None
    parameters: dict[str, Any]
    custom: dict[str, str]


class AssetFilter(ByAsset):
    parent: Text = Field("", description="Only the children of the asset with this tag.")
    type: Text = ""
    model: Text = ""
    q: Text = Field("", description="Words in the tag, name, model or custom fields.")


def _shown(asset: Asset) -> AssetOut:
    values = {name: getattr(asset, name) for name in AssetOut.model_fields}
    return AssetOut(**values | {"parent": asset.parent and asset.parent.tag})


@operations.add("GET", "/assets", Page[AssetOut], Right.VIEW)
def list_assets(request: Call, query: Query[AssetFilter]) -> object:
    """In order of tag."""
    assets = Asset.objects.for_user(request.auth).matching(query.q).select_related("parent")
    narrowed = assets.filter(**chosen(parent__tag=query.parent, type=query.type, model=query.model))
    return query.page(query.narrow(request.auth, narrowed, ""), _shown)


@operations.add("POST", "/assets", Stored, Right.ENGINEER)
def store_assets(request: Call, rows: list[AssetIn], reason: Reason = "") -> Stored:
    """Creates the assets whose tags are new, and changes the others. Parents may come after their children."""
    return store(request, save_assets, [one.row() for one in rows], reason)


@operations.add("GET", "/assets/{path:tag}", AssetOut, Right.VIEW)
def get_asset(request: Call, tag: str) -> AssetOut:
    """A former tag works too."""
    return _shown(asset_tagged(request.auth, tag))
