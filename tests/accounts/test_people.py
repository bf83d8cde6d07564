import pytest
from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.test import Client
from django.utils.html import strip_tags

from tests.support.api import Caller
from tests.support.forms import Tab
from wearline.accounts.models import Grant, User
from wearline.accounts.rights import Right
from wearline.inspections.models import Reading
from wearline.notices.models import Webhook
from wearline.people.links import password_link
from wearline.people.managing import add_user
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change, Edit
from wearline.work.models import Plan, WorkOrder
from wearline.work.orders import cancel_order, request_work, update_order
from wearline.work.plans import add_plan


def test_an_admin_gives_roles_per_site_and_it_is_audited(plant):
    north, south, admin = plant.asset("N"), plant.asset("S"), plant.client("admin")
    roles = {f"role-{north.pk}": "engineer", "role-all": "viewer"}
    assert "/password/" in admin.post("/settings/people/new/", {"username": "pat", "is_active": "on", **roles}).text
    pat = User.objects.get(username="pat")
    assert [pat.may(Right.ENGINEER, site.pk) for site in (north, south)] == [True, False]
    assert pat.may(Right.VIEW, south.pk)
    edit = Edit.objects.get(subject="pat", field="roles")
    assert (edit.change.by, edit.after) == (admin.user, "Engineer: N; Viewer: all sites")


def test_a_sites_admin_cannot_reach_beyond_it(plant):
    north, south = plant.asset("N"), plant.asset("S")
    beyond = [plant.person("admin"), plant.person("viewer", "N", "S"), plant.person("viewer", "S")]
    admin = plant.client("admin", "N")
    assert {admin.get(f"/settings/people/{one.pk}/").status_code for one in beyond} == {404}
    roles = {"role-all": "admin", f"role-{south.pk}": "admin", f"role-{north.pk}": "viewer"}
    admin.post("/settings/people/new/", {"username": "pat", **roles})
    assert list(User.objects.get(username="pat").grants.values_list("role", "site")) == [("viewer", north.pk)]


def test_the_last_admin_cannot_be_removed(plant):
    admin = plant.client("admin")
    for values in ({"role-all": "viewer", "is_active": "on"}, {"role-all": "admin"}):
        assert "last admin" in admin.post(f"/settings/people/{admin.user.pk}/", {"username": "admin", **values}).text
    assert admin.get("/settings/people/").status_code == 200


def test_somebody_who_may_no_longer_sign_in_is_out_at_once(plant):
    admin, viewer = plant.client("admin"), plant.client("viewer")
    admin.post(f"/settings/people/{viewer.user.pk}/", {"username": "viewer", "role-all": "viewer"})
    assert viewer.get("/").status_code == 302


def trail_of(client):
    return " ".join(strip_tags(client.get("/settings/audit/").text).split())


def test_removing_a_person_ends_all_that_they_held_and_keeps_their_records(plant):
    plant.asset("N")
    part = plant.part("P", parent="N", in_service=400)
    admin, leaver = plant.client("admin", "N"), plant.client("technician", "N", name="lee")
    program, link = Caller(leaver.user), password_link(leaver.user)
    plant.read("P", {3: 9.0}, by=leaver.user)
    with changing(None, Change.Source.COMMAND) as change:
        add_plan(change, part, title="Grease", every=1, unit="years", assignee=leaver.user)
        for title in ("Reline", "Paint"):
            order = update_order(change, request_work(change, part, title), assignee=leaver.user)
        cancel_order(change, order)
    url = f"/settings/people/{leaver.user.pk}/"
    assert f"{url}remove/" in admin.get(url).text
    warned = admin.get(f"{url}remove/").text
    assert all(words in warned for words in ("open work order stays", "PM schedule goes on", "working: test."))

    assert admin.post(f"{url}remove/", {"reason": "Left"}).status_code == 302
    assert dict(WorkOrder.objects.values_list("title", "assignee")) == {"Reline": None, "Paint": leaver.user.pk}
    assert (Plan.objects.get().assignee, Reading.objects.get().change.by) == (None, leaver.user)
    assert [f'{url}"' in admin.get(f"/settings/people/{query}").text for query in ("", "?removed")] == [False, True]
    assert "removed no → yes" in trail_of(admin)

    assert Tab(admin, url).save(is_active="on")  # Nothing that they held before works again.
    assert not User.objects.get(username="lee").is_removed
    assert leaver.get("/").status_code == 302
    assert 'type="password"' not in Client().get(link, follow=True).text
    program.get("assets", 401)


def test_nobody_removes_themselves_or_somebody_beyond_their_sites(plant):
    plant.asset("N")
    admin, other = plant.client("admin", "N"), plant.person("viewer")
    assert "cannot remove yourself" in admin.post(f"/settings/people/{admin.user.pk}/remove/").text
    assert admin.post(f"/settings/people/{other.pk}/remove/").status_code == 404
    assert not User.objects.filter(is_active=False).exists()


def test_a_sites_admin_reads_the_changes_to_their_people_and_webhooks_and_nothing_of_other_sites(plant):
    north, south = plant.asset("NORTH"), plant.asset("SOUTH")
    chief, admin = plant.client("admin"), plant.client("admin", "NORTH")
    ours, theirs = plant.person("viewer", "NORTH"), plant.person("viewer", "SOUTH", name="sam")
    Tab(chief, f"/settings/people/{ours.pk}/").save(email="ours@example.com")
    Tab(chief, f"/settings/people/{theirs.pk}/").save(email="theirs@example.com", **{f"role-{north.pk}": "engineer"})
    for site, key in ((north, "our-key"), (south, "their-key")):
        Tab(chief, "/settings/webhooks/new/").save(url=f"http://127.0.0.1/{key}", site=site.pk)
    Tab(chief, f"/settings/webhooks/{Webhook.objects.get(site=south).pk}/").save(
        url="http://127.0.0.1/moved", site=north.pk
    )
    seen = trail_of(admin)
    assert all(words in seen for words in ("ours@example.com", "our-key", "sam: role on NORTH Engineer"))
    assert not any(words in seen for words in ("theirs@example.com", "their-key", "SOUTH"))
    assert "their-key" in trail_of(chief)
    Grant.objects.create(user=admin.user, role="viewer")
    assert "their-key" not in trail_of(admin)


def test_setting_and_changing_a_password_are_recorded_without_the_password(plant):
    plant.asset("N")
    admin, person, client = plant.client("admin", "N"), plant.person("viewer", "N", name="pat"), Client()
    first, second = (
        dict.fromkeys(["new_password1", "new_password2"], one) for one in ("a long phrase", "a new phrase")
    )
    client.post(client.get(password_link(person)).url, first)
    assert client.post("/settings/account/password/", {"old_password": "a long phrase", **second}).status_code == 302
    assert client.get("/").status_code == 200
    seen = trail_of(admin)
    assert ("pat: password set through a link" in seen, "pat: password changed" in seen) == (True, True)
    assert "phrase" not in seen


@pytest.mark.parametrize("name", ["Vera Lind", "vera  LIND.", "Véra Lind", "Vera\u200b Lind", "V\u0435ra Lind", "Omar"])
def test_nobody_takes_a_name_that_reads_as_anothers(plant, name):
    add_user("vlind", "engineer", full_name="Vera Lind")
    add_user("omar", "engineer")
    tab = Tab(plant.client("engineer"), "/settings/account/")
    assert not tab.save(full_name=name)
    assert "Somebody else goes by this name" in tab.text
    assert tab.save(full_name="Vera K. Lind")


@pytest.mark.parametrize(("taken", "wanted"), [("vera", "Vera"), ("örjan", "ÖRJAN"), ("иван", "Иван")])
def test_user_names_that_differ_only_in_case_cannot_both_be_made(plant, taken, wanted):
    add_user(taken, "viewer")
    with pytest.raises(ValidationError, match="Capitals"):
        add_user(wanted, "viewer")
    tab = Tab(plant.client("admin"), f"/settings/people/{plant.person('viewer').pk}/")
    assert not tab.save(username=wanted)
    assert f"There is an account “{taken}”" in tab.text


def test_two_such_accounts_from_before_both_sign_in_and_can_be_edited(plant):
    for name in ("vera", "Vera"):
        person = User.objects.create(username=name, full_name="Vera Lind", password=make_password(f"{name} knows it"))
        Grant.objects.create(user=person, role="viewer")
    for name in ("vera", "Vera"):
        client = Client()
        client.post("/sign-in/", {"username": name, "password": f"{name} knows it"})
        assert Tab(client, "/settings/account/").save(email=f"{name}@example.com")
        assert User.objects.get(username=name).email == f"{name}@example.com"
