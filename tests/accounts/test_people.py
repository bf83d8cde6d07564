from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.plant.models import Edit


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
