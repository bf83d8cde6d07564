"""Time `wearline import` of a million readings beside PostgreSQL's own COPY of them.

    WEARLINE_TEST_POSTGRES=postgres://postgres@localhost/postgres python benchmarks/importing.py

The whole command is timed, from start-up to commit. COPY loads the same readings, already resolved to ids, into the
same table with its indexes and foreign keys; a COPY into a bare table is shown too.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import date, datetime, timedelta
from pathlib import Path

import psycopg
from services import WEARLINE, own_database

POINTS, VISITS = 4, 50
COLUMNS = "point_id, at, date_only, piece, value, inspector, note, change_id"


def write_files(folder: Path, parts: int, *, distinct_times: bool) -> None:
    tags, noise = [f"P-{number}" for number in range(parts)], random.Random(1)
    with (folder / "assets.csv").open("w") as file:
        file.write("tag,name,parent,type,in_service\nSITE,Site,,,\n")
        file.writelines(f"{tag},Part,SITE,wearing-part,2010-01-01\n" for tag in tags)
    with (folder / "points.csv").open("w") as file:
        file.write("asset,point,unit,limit,initial\n")
        file.writelines(f"{tag},cml {point},mm,6,10\n" for tag in tags for point in range(POINTS))
    with (folder / "readings.csv").open("w") as file:
        file.write("asset,point,date,value,unit\n")
        for visit in range(VISITS):
            for number, tag in enumerate(tags):
                day = date(2010, 1, 1) + timedelta(days=90 * visit + number % 90)
                for point in range(POINTS):
                    seconds = (number // 90 * POINTS + point) * 61 + 1
                    when = (
                        datetime.combine(day, datetime.min.time()) + timedelta(seconds=seconds)
                        if distinct_times
                        else day
                    )
                    file.write(f"{tag},cml {point},{when},{noise.gauss(10 - visit / 20, 0.05):.2f},mm\n")


def run_import(url: str, folder: Path, *names: str) -> tuple[float, float, float]:
    """Seconds, those of them for which the command itself had a processor, and its peak memory in MB."""
    environment = os.environ | {"WEARLINE_DATABASE_URL": url, "WEARLINE_HOME": str(folder / "home")}
    started = time.perf_counter()
    process = subprocess.Popen([*WEARLINE, "import", *(str(folder / name) for name in names)], env=environment)
    _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("The import failed.")
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def time_copies(url: str) -> list[float]:
    """Into the table of readings, emptied, and into a bare one."""
    with psycopg.connect(url, autocommit=True) as connection, connection.cursor() as cursor:
        with cursor.copy(f"COPY inspections_reading ({COLUMNS}) TO STDOUT") as copy:
            data = b"".join(map(bytes, copy))
        cursor.execute("TRUNCATE inspections_reading CASCADE")
        cursor.execute(f"CREATE TABLE bare AS SELECT {COLUMNS} FROM inspections_reading")
        seconds = []
        for table in ("inspections_reading", "bare"):
            started = time.perf_counter()
            with cursor.copy(f"COPY {table} ({COLUMNS}) FROM STDIN") as copy:
                copy.write(data)
            seconds.append(time.perf_counter() - started)
        return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--readings", type=int, default=1_000_000)
    parser.add_argument("--distinct-times", action="store_true", help="Give each reading a time of its own.")
    options = parser.parse_args()
    parts = options.readings // (POINTS * VISITS)
    if not (server := os.environ.get("WEARLINE_TEST_POSTGRES")):
        sys.exit("Set WEARLINE_TEST_POSTGRES to a PostgreSQL server on which a database may be made.")
    with tempfile.TemporaryDirectory() as temporary, own_database(server) as url:
        write_files(folder := Path(temporary), parts, distinct_times=options.distinct_times)
        run_import(url, folder, "assets.csv", "points.csv")
        seconds, busy, megabytes = run_import(url, folder, "readings.csv")
        same_table, bare = time_copies(url)
    print(f"wearline import of {parts * POINTS * VISITS:,} readings: {seconds:.1f} s, {megabytes:.0f} MB at peak")
    print(f"The command's own processor time: {busy:.1f} s")
    print(f"COPY into the same table: {same_table:.1f} s; the import takes {seconds / same_table:.1f} times that")
    print(f"COPY into a bare table: {bare:.1f} s; the import takes {seconds / bare:.1f} times that")


if __name__ == "__main__":
    main()
