import pytest

from wearline.plant.models import Asset


@pytest.mark.parametrize(
    ("lookup", "words", "found"),
    [
        ("icontains", "öl", ["A"]),
        ("icontains", "НАСОС", ["B"]),
        ("icontains", "WECHSEL", ["A"]),
        ("icontains", "ö%", []),
        ("iexact", "ölWECHSEL", ["A"]),
        ("istartswith", "главный", ["B"]),
    ],
)
def test_a_search_ignores_case_in_any_alphabet(plant, lookup, words, found):
    plant.asset("A", name="Ölwechsel")
    plant.asset("B", name="Главный насос")
    assert list(Asset.objects.filter(**{f"name__{lookup}": words}).values_list("tag", flat=True)) == found
