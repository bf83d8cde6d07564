"""A `Text` is English wherever it is sent, and in its reader's language wherever it is shown."""

import json
import pickle
import sys
from datetime import date

import numpy as np
import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from django.template import Context, Template
from django.urls import reverse
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.made_up_language import made_up, speaking
from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.core import languages
from wearline.notices.models import Notice
from wearline.registry.extracting import in_source
from wearline.sdk import Text, _wire, figure
from wearline.sdk._text import ENGLISH, besides
from wearline.work.models import WorkOrder

DAY = date(2026, 3, 5)


@pytest.mark.parametrize(
    ("text", "english", "german"),
    [
        (Text("{n:,} / {x:.2f}", n=np.int64(1234567), x=np.float64(0.5)), "1,234,567 / 0.50", "1.234.567 / 0,50"),
        (Text("{x:g} / {y:.0%}", x=1.5e-7, y=0.25), "1.5e-07 / 25%", "1,5e-07 / 25%"),
        (Text("{day} / {day:short}", day=DAY), "5 March 2026 / 5 Mar 2026", "5. März 2026 / 05.03.2026"),
        (Text("{day:%b %Y}", day=DAY), "Mar 2026", "März 2026"),
        (Text("{names}", names=["a", "b", figure(1.5)]), "a, b and 1.5", "a, b und 1,5"),
        (figure(1756.8, "h"), "1,760 h", "1.760 h"),
        (figure(1, "years"), "1 year", "1 Jahr"),
        (figure(2.5, "years"), "2.5 years", "2,5 Jahre"),
        (figure(0.1, "years"), "36 days", "36 Tage"),
        ("(" + Text("; ").join([figure(0.5), "1.5"]) + ")", "(0.5; 1.5)", "(0,5; 1.5)"),
        (Text("{x:unbroken}", x=figure(0.5, "mm")), "0.5\N{NO-BREAK SPACE}mm", "0,5\N{NO-BREAK SPACE}mm"),
    ],
)
def test_numbers_dates_and_lists_follow_the_language(text, english, german):
    text = pickle.loads(pickle.dumps(text))
    assert (text, str(text)) == (english, english)
    with translation.override("de"):
        assert (str(text), f"{text}", json.loads(json.dumps(text))) == (german, german, english)


@pytest.fixture
def chain(tmp_path, monkeypatch):
    """Says things as a plugin would that ships a Polish catalogue."""
    catalogue = Catalog(locale="pl", fuzzy=False)
    catalogue.add(("{count} link", "{count} links"), ("{count} ogniwo", "{count} ogniwa", "{count} ogniw"))
    catalogue.add("{name} has {links}.", "{links}: {name}.")
    catalogue.add("Worn by {wear}.", "{wear.__class__}")
    catalogue.add("Stretched by {wear}.", "{other}")
    (folder := tmp_path / "my_chain/locale/pl/LC_MESSAGES").mkdir(parents=True)
    (tmp_path / "my_chain/__init__.py").write_text("raise SystemExit")
    with (folder / "my_chain.mo").open("wb") as file:
        write_mo(file, catalogue)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(languages, "_language", languages.Translated)
    return lambda code, **values: eval(code, {"__name__": "my_chain.parts", "Text": Text, **values})


@pytest.mark.parametrize(("count", "polish"), [(1, "1 ogniwo"), (3, "3 ogniwa"), (12, "12 ogniw"), (22, "22 ogniwa")])
def test_a_plugin_speaks_from_its_own_catalogue_without_being_imported(chain, count, polish):
    links = chain('Text.plural("{count} link", "{count} links", count=n)', n=count)
    text = chain('Text("{name} has {links}.", name="C-1", links=links)', links=links)
    with translation.override("pl"):
        assert str(text) == f"{polish}: C-1."
        assert str(Text("{name} has {links}.", name="C-1", links=links)) == f"C-1 has {polish}."
    assert "my_chain" not in sys.modules


@pytest.mark.parametrize("words", ["Worn", "Stretched"])
def test_a_translation_that_does_not_fit_its_values_gives_way_to_english(chain, words):
    with translation.override("pl"):
        assert str(chain(f'Text("{words} by {{wear}}.", wear=2)')) == f"{words} by 2."


def test_what_people_typed_is_never_a_template_and_is_escaped(chain):
    text = chain('Text("{name} has {links}.", name="<b>{links}%s", links="{name} has {links}.")')
    with translation.override("pl"):
        assert Template("{{ text }}").render(Context({"text": text})) == "{name} has {links}.: &lt;b&gt;{links}%s."


@pytest.mark.parametrize("template", ["{0}", "{}", "{one.real}", "{one[0]}", "{one!r}", "{one:{one}}"])
def test_a_template_takes_only_names(template):
    with pytest.raises(ValueError, match="takes only"):
        Text(template, one=1)


_TYPED = st.text(st.characters(codec="utf-8", exclude_characters="\0")) | st.just(',"wording":[,\n')


@settings(max_examples=60, derandomize=True, deadline=None)
@given(_TYPED, st.floats(), st.dates())
def test_any_values_survive_the_trip_from_a_plugin(typed, number, day):
    text = Text("{typed} {all}", typed=typed, all=[number, day, Text("{x:capital}", x=typed)], wording=1)
    table = sdk.Table(title=typed, columns=[text], rows=[[typed, text]])
    sent = _wire.encode(sdk.Assessment(summary=text, warnings=[typed, text], tables=[table]))
    got = _wire.decode(sent)
    assert json.loads(sent)["summary"] == text
    assert [type(one) for one in (*got.warnings, *got.tables[0].rows[0])] == [str, Text, str, Text]
    assert ENGLISH.say(got.summary._recipe) == got.summary == text


def test_an_answer_that_was_stored_without_wording_still_shows():
    with translation.override("de"):
        assert str(_wire.decode('{"summary": "It is {worn}."}').summary) == "It is {worn}."


@pytest.mark.parametrize("join", [Text(" ").join, " ".join])
def test_a_summary_does_not_repeat_the_reason(join):
    worn, hot, loud = Text("It is worn."), Text("It is hot."), Text("It is loud.")
    assert besides(join([worn, hot, loud]), Text(" ").join([worn, loud])) == "It is hot."


def test_extraction_finds_nested_templates_and_refuses_one_that_is_not_literal(tmp_path):
    (path := tmp_path / "one.py").write_text('sdk.Text("A {b}", b=sdk.Text.plural("one", "many", count=2)); Text(", ")')
    assert [one.forms for one in in_source(path, "one.py")] == [("A {b}",), ("one", "many")]
    path.write_text('\nText(f"A {b}")')
    with pytest.raises(ValueError, match=r"one\.py, line 2"):
        list(in_source(path, "one.py"))


def test_an_alarm_is_stored_in_english_and_shown_in_the_readers_language(plant):
    part = plant.asset("B", type="belt-set", in_service=300)
    plant.point("B", "tension", "N", limit=6, initial=10)
    plant.read("B", {3: 5.5}, "tension")
    plant.point("B", "misalignment", "mm/100 mm", limit=1, initial=0)
    plant.assess_stale()
    english, client = "“tension” reads 5.5 N; its limit is 6 N.", plant.client("engineer")
    shown = f"{made_up('“tension” reads')} 5,5 N; {made_up('its limit is')} 6 N."
    with speaking():
        rows = (Assessment.objects.current(), "reason"), (Notice.objects, "text"), (WorkOrder.objects, "details")
        for found, name in rows:
            assert found.values_list(name, flat=True).get() == english
            assert str(getattr(found.get(), name)) == shown
        page = client.get(reverse("asset", args=[part.pk])).text
        assert shown in page
        assert f'?point=misalignment#chart">{made_up("misalignment")}<' in page
        WorkOrder.objects.update(details="Ask the fitter.")
        assert str(WorkOrder.objects.get().details) == "Ask the fitter."
