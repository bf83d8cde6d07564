"""How a later version is compared with a release.

A surface is a set of lines. Most offer something, and must stay. A line "X needs Y" asks something of the caller:
it may go, but no new one may be put on an X that the release had.
"""

NEEDS = " needs "


def broken(released, present):
    released, present = set(released), set(present)
    gone = (f"gone: {line}" for line in released - present if NEEDS not in line)
    asked = (f"new: {line}" for line in present - released if NEEDS in line and line.partition(NEEDS)[0] in released)
    return sorted([*gone, *asked])
