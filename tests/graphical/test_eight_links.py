import pytest

from mechdraw.graphical.kennedy import find_poles
from mechdraw.kinematics.sketch.dimensions import assemble
from tests.builders import CHAINS, EIGHT_LINK_CHAINS, random_mechanism
from tests.graphical.checks import check_accelerations, check_constructions, check_poles

SINGLE_FLIER, DOUBLE_BUTTERFLY = EIGHT_LINK_CHAINS[6], EIGHT_LINK_CHAINS[8]


@pytest.mark.parametrize("chain", EIGHT_LINK_CHAINS)
@pytest.mark.parametrize("sliders", [0, 1, 3])
def test_all_sixteen_chains(chain, sliders):
    m = random_mechanism(chain, seed=sliders, sliders=sliders, any_driver=sliders == 1)
    poles = check_poles(m, 1e-8)
    assert len(poles) == len(find_poles(poles.pose)) == 28
    check_constructions(m, 1e-8)
    check_accelerations(m, 1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_only_two_chains_stall_the_theorem(seed):
    def needs_trial(chain):
        return any(pole.found_by == "trial" for pole in find_poles(assemble(random_mechanism(chain, seed))))

    assert list(filter(needs_trial, EIGHT_LINK_CHAINS)) == [SINGLE_FLIER, DOUBLE_BUTTERFLY]


@pytest.mark.parametrize("chain", [SINGLE_FLIER, DOUBLE_BUTTERFLY])
@pytest.mark.parametrize("seed", range(30))
def test_trial_poles_with_many_sliders(chain, seed):
    assert len(check_poles(random_mechanism(chain, seed, sliders=seed % 5), 1e-8)) == 28


@pytest.mark.parametrize("chain", CHAINS)
@pytest.mark.parametrize("seed", range(40))
def test_acceleration_polygons(chain, seed):
    sliders = seed % (3 if chain == "four-bar" else 4)
    check_accelerations(random_mechanism(CHAINS[chain], seed, sliders, any_driver=seed % 3 == 0), 1e-8)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 39])
def test_seven_links_with_two_drivers(seed):
    m = random_mechanism("12 23 34 45 51 36 67 71", seed, sliders=seed % 5, drivers=2, any_driver=seed % 2)
    assert len(check_poles(m, 1e-8)) == 21
    check_constructions(m, 1e-8)
    check_accelerations(m, 1e-8)


def test_ten_links():
    m = random_mechanism("12 23 34 41 35 56 61 57 78 81 79 90 06", seed=3, sliders=1)
    assert len(check_poles(m, 1e-8)) == 45
    check_constructions(m, 1e-8)
