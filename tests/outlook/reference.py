"""A recorded set of wear histories as the files that `wearline import` reads. Every unit starts on one day."""

import csv
import json
from datetime import datetime, timedelta

START = datetime.fromisoformat("2010-01-04")


def write_files(data, name, age_per_day, folder):
    """Gives the paths, and each unit's true life where it reached the limit."""
    spec = next(one for one in json.loads((data / "sets.json").read_text()) if one["name"] == name)
    with (data / f"{name}.csv").open(newline="") as file:
        rows = [(f"{name}-{row['unit']}", float(row["age"]), float(row["value"])) for row in csv.DictReader(file)]
    tags, lives, before = sorted({tag for tag, _age, _value in rows}), {}, {}
    for tag, age, value in sorted(rows):
        if value >= spec["limit"] and tag not in lives:
            former_age, former = before[tag]
            lives[tag] = former_age + (age - former_age) * (spec["limit"] - former) / (value - former)
        before[tag] = age, value

    def moment(age):
        return (START + timedelta(days=age / age_per_day)).isoformat(timespec="seconds")

    tables = {
        "assets": [("tag", "name", "parent", "type", "model", "in_service"), (name, name, "", "", "", "")]
        + [(tag, tag, name, "wearing-part", name, START.date()) for tag in tags],
        "points": [("asset", "point", "unit", "limit", "initial", "shape")]
        + [(tag, "wear", "mm", spec["limit"], spec["initial"], spec["shape"]) for tag in tags],
        "readings": [("asset", "point", "date", "value")]
        + [(tag, "wear", moment(age), value) for tag, age, value in rows],
    }
    for kind, table in tables.items():
        with (folder / f"{name}-{kind}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(table)
    return [folder / f"{name}-{kind}.csv" for kind in tables], lives
