"""The manual, taken apart into prose, code blocks and shell commands."""

import re
import shlex
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {path.relative_to(ROOT).as_posix(): path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}

_BLOCK = re.compile(
    r"^(?P<margin> *)```(?P<info>[^\n]*)\n(?P<fenced>.*?)^(?P=margin)```$|(?<=\n\n)(?P<indented>(?: {4}[^\n]*\n)+)",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Block:
    page: str
    kind: str
    """The word after the fence. An indented block is `sh`."""
    title: str
    text: str

    def __str__(self):
        return f"{self.page}: {self.text.splitlines()[0][:40]}"


def text_of(page):
    return PAGES[page].read_text("utf-8")


def prose_of(page):
    return _BLOCK.sub("", text_of(page))


def spans_of(page):
    """What stands between backticks."""
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", prose_of(page))]


def blocks(*kinds):
    found = []
    for page in PAGES:
        for match in _BLOCK.finditer(text_of(page)):
            kind, title = re.fullmatch(
                r'(.*?)(?: title="(.*)")?', "sh" if match["indented"] else match["info"]
            ).groups()
            found.append(Block(page, kind, title or "", textwrap.dedent(match["indented"] or match["fenced"])))
    return [block for block in found if not kinds or block.kind in kinds]


def rows_of(page, heading):
    """The cells of the table whose first column has this heading."""
    table = re.search(rf"^\| {re.escape(heading)} \|.*\n\|[-|]+\n((?:\|.*\n)+)", text_of(page), re.MULTILINE)
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in table[1].splitlines()]


def statements(block):
    """Its lines, joined where a backslash, a pipe or an open quotation carries one on."""
    pending = ""
    for line in block.text.replace("\\\n", "").splitlines(keepends=True):
        pending += line
        try:
            words = shlex.split(pending, comments=True)
        except ValueError:
            continue
        if words[-1:] not in (["|"], ["&&"]):
            yield from [pending.strip()] if words else []
            pending = ""
    assert not pending, f"{block} ends in the middle of a command"


def commands(statement):
    """The words of each program that it calls, with no redirection and no variables in front."""
    lexer = shlex.shlex(statement, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    found = [[]]
    for word in lexer:
        if word in ("|", "&&", ";", "(", ")"):
            found.append([])
        elif word in ("<", ">", ">>"):
            next(lexer)
        elif found[-1] or not re.match(r"[A-Z_]+=", word):
            found[-1].append(word)
    return [words for words in found if words]
