"""Whatever the manual names exists, and whatever the product offers is in the manual."""

import re
import shlex
from importlib.util import find_spec

import click
import pytest
from django.test import Client

from tests.docs.manual import PAGES, ROOT, blocks, commands, prose_of, rows_of, spans_of, statements, text_of
from wearline.cli.main import main
from wearline.exchange.parsing.kinds import KINDS
from wearline.registry.host import shared_host

# They need root, a network or another tool, so only the files and the `wearline` commands that they name are checked.
OTHER_PROGRAMS = {
    *("cd", "chmod", "chown", "cp", "curl", "docker", "echo", "install", "journalctl", "mkdir", "mosquitto_pub"),
    *("pip", "pytest", "sudo", "systemctl", "systemd-run", "useradd"),
}
IN_THE_REPOSITORY = re.compile(r"(\.ci|benchmarks|deploy|docs|fixtures|platform|plugins|tests)/[\w./*-]*")
SETTING = re.compile(r"WEARLINE_([A-Z_]*[A-Z])\b")
MANUAL = "".join(map(text_of, PAGES))


def parse(arguments, command=main):
    """As `wearline` would, but a word in capitals stands for any value, and no file need exist."""
    if isinstance(command, click.Group) and arguments and not arguments[0].startswith("-"):
        assert arguments[0] in command.commands, f"there is no command {arguments[0]}"
        return parse(arguments[1:], command.commands[arguments[0]])
    context = click.Context(command)
    values, left_over, _order = command.make_parser(context).parse_args(list(arguments))
    assert not left_over
    for parameter in command.params:
        value = values.get(parameter.name)
        if isinstance(value, str) and not value.isupper() and not isinstance(parameter.type, click.Path | click.File):
            parameter.type.convert(value, parameter, context)
    return None


def check_command(words):
    for word in filter(IN_THE_REPOSITORY.fullmatch, words):
        assert list(ROOT.glob(word.rstrip("/"))), f"there is no {word}"
    for place, word in enumerate(words):
        if word.endswith("/bin/wearline") or (word == "wearline" and (place == 0 or words[place - 1] == "web")):
            return parse(words[place + 1 :])
    match [words[0].rpartition("/")[2], *words[1:]]:
        case ["make", target, *_variables]:
            assert re.search(rf"^{target}:", (ROOT / "Makefile").read_text(), re.MULTILINE)
        case ["python" | "python3", "-m", module, *_arguments]:
            assert find_spec(module)
        case ["python" | "python3", script, *arguments]:
            source = (ROOT / script).read_text("utf-8")
            assert [flag for flag in arguments if flag.startswith("--") and f'"{flag}"' not in source] == []
        case [program, *_arguments]:
            assert program in OTHER_PROGRAMS, "Say here how this program's commands are to be checked."
    return None


@pytest.mark.parametrize("block", blocks("sh"), ids=str)
def test_the_commands_in_a_block_are_understood(block):
    for statement in statements(block):
        for words in commands(statement):
            check_command(words)


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_files_and_methods_in_a_sentence_exist(page):
    methods = shared_host().catalogue.methods
    families = "|".join({method.partition(".")[0] for method in methods})
    for span in spans_of(page):
        if re.match(r"(wearline|make|python) ", span):
            check_command(shlex.split(re.sub(r"[][]|\.\.\.", "", span)))
        elif IN_THE_REPOSITORY.fullmatch(span):
            assert list(ROOT.glob(span.rstrip("/"))), f"there is no {span}"
        elif re.fullmatch(rf"({families})\.[a-z-]+", span):
            assert span in methods


@pytest.mark.parametrize(
    "wrong", ["wearline asess", "wearline assess --jsno", "wearline user add X --role boss", "make tset", "rsync a b"]
)
def test_a_wrong_command_is_noticed(wrong):
    with pytest.raises((AssertionError, click.UsageError)):
        check_command(wrong.split())


def test_every_command_and_flag_is_documented():
    def offered(name, command):
        yield name
        yield from (one.opts[0] for one in command.params if isinstance(one, click.Option))
        for word, inner in getattr(command, "commands", {}).items():
            yield from offered(f"{name} {word}", inner)

    assert [words for words in offered("wearline", main) if words not in MANUAL] == []


def settings_in(*patterns):
    files = (path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file() and path.suffix != ".pyc")
    source = "".join(path.read_text("utf-8") for path in files)
    return {*SETTING.findall(source), *re.findall(r'\b(?:setting|choice|number|seconds)\(\s*"([A-Z_]+)"', source)}


def test_the_settings_page_lists_just_those_that_are_read():
    listed = {name for row in rows_of("docs/settings.md", "Variable") for name in SETTING.findall(row[0])}
    read = settings_in("platform/**/*.py", "plugins/**/*.py")
    assert read - listed == set()
    assert listed - read - settings_in("deploy/**/*") == set()


def test_no_page_names_a_setting_that_nothing_reads():
    read = settings_in("platform/**/*.py", "deploy/**/*", "tests/**/*.py")
    assert settings_in("README.md", "docs/*.md", "platform/**/*.html") - read == set()


def test_the_columns_of_each_kind_of_sheet():
    for name, cell in rows_of("docs/spreadsheets.md", "Kind"):
        listed = set(re.findall(r"[\w.]+", cell)) - {"param.NAME..."}
        assert listed == set(KINDS[name].columns)


def test_the_routes_of_the_api(db):
    described = Client().get("/api/v1/openapi.json").json()["paths"]
    offered = {path.split("/")[3] for path in described}
    assert {name for row in rows_of("docs/api.md", "Route") for name in re.findall(r"`/([\w-]+)", row[0])} == offered


def test_the_keys_of_an_assessment(plant):
    plant.worn_part("P", 100)
    listed = {key for row in rows_of("docs/commands.md", "Key in `--json`") for key in re.findall(r"\w+", row[0])}
    assert listed == set(plant.as_of(0)["P"])


@pytest.mark.parametrize("page", PAGES)
def test_links_and_anchors_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)):
        file, _sign, anchor = link.partition("#")
        target = (PAGES[page].parent / file).resolve() if file else PAGES[page]
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)", prose_of(target.relative_to(ROOT.resolve()).as_posix()), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings], link


def test_the_readme_leads_to_every_page():
    assert [page for page in PAGES if f"({page}" not in text_of("README.md")] == ["README.md"]
