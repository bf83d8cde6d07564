"""A life's id follows from its records, so it is the same after a correction or a rebuild."""

import uuid

_FIRST_LIFE = uuid.UUID(int=0)


def life_id(asset_id: int, began_with: uuid.UUID | None) -> uuid.UUID:
    """`began_with` is the `job` of the replacement that began it; None for the first part in that position."""
    return uuid.uuid5(began_with or _FIRST_LIFE, str(asset_id))
