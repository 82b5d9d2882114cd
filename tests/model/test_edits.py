import cmath
from dataclasses import replace

import pytest

import mechdraw
from mechdraw.base.errors import MechanismError, Part
from mechdraw.kinematics.sketch.dimensions import settled
from mechdraw.kinematics.solver import Solver
from mechdraw.model.edits import adding, fragments, parameters, restructure
from mechdraw.model.edits.adding import Hit
from mechdraw.model.edits.removing import delete
from mechdraw.model.edits.renaming import rename
from mechdraw.model.elements.dimensions import Dimension
from mechdraw.model.mechanism import Mechanism
from mechdraw.model.validation import validate
from tests.builders import vectors


def example(name):
    return settled(mechdraw.load(f"example:{name}"))


def velocity(m, point):
    return vectors(Solver(validate(m)).instant().velocity(point))[0]


def test_a_link_that_ends_on_a_bar_is_pinned_there_and_stays_on_it():
    m, _ = adding.add_link(Mechanism(), [Hit(0), Hit(0.1)])
    m, names = adding.add_link(m, [Hit(0.05 + 0.1j), Hit(0.04, link="2", edge=("A", "B"))])
    assert m.carriers[names[1]] == ("2", "3")
    assert m.dimensions == (Dimension("on-line", (names[1],), ("A", "B")),)


def test_a_plate_over_a_bar_widens_it():
    m, _ = adding.add_link(Mechanism(), [Hit(0), Hit(0.1)])
    m, _ = adding.add_link(m, [Hit(0, "A"), Hit(0.1, "B"), Hit(0.1j)])
    assert m.links == {"1": (), "2": ("A", "B", "C")}


def test_deleting_a_link_takes_only_its_own_dimensions_and_results():
    m = example("four-bar")
    after = delete(m, [Part("links", "4")])
    assert list(after.points) == list(m.points)
    assert [str(d) for d in m.dimensions if d not in after.dimensions] == ["length DC = c"]
    assert list(after.results) == ["vE"]


@pytest.mark.parametrize("name", ["six-bar", "four-bar", "slider-crank", "quick-return"])
def test_deleting_any_part_leaves_a_valid_sketch_in_place(name):
    m = example(name)
    parts = [Part(table, key) for table in ("points", "links") for key in getattr(m, table)]
    parts += [Part(table, i) for table in ("joints", "drivers", "dimensions") for i in range(len(getattr(m, table)))]
    for part in [*parts, *(Part("supports", point) for point in m.links[m.frame])]:
        after = settled(validate(delete(m, [part])), rescale=False)
        assert all(abs(at - m.sketch[point]) < 1e-12 for point, at in after.sketch.items())


def test_split_then_join_gives_the_same_mechanism():
    m = example("four-bar")
    split = settled(validate(restructure.split_pin(m, "C", 0.005)))
    assert Solver(split).mobility.degrees == 3
    (new,) = set(split.points) - set(m.points)
    joined = settled(restructure.join_points(split, new, "C"))
    assert velocity(joined, "E") == pytest.approx(velocity(m, "E"))


def test_another_frame_keeps_the_relative_motion():
    m = example("four-bar")
    before, after = Solver(m).instant(), Solver(validate(restructure.with_frame(m, "3"))).instant()
    for link in m.links:
        assert after.omega(link) == pytest.approx(before.omega(link) - before.omega("3"))


@pytest.mark.parametrize("name", ["six-bar", "four-bar", "quick-return"])
@pytest.mark.parametrize("upside_down", [False, True])
def test_a_mirrored_mechanism_has_the_mirrored_motion(name, upside_down):
    m = example(name)
    expected = velocity(m, "E").conjugate() * (1 if upside_down else -1)
    assert velocity(fragments.mirror(m, (), upside_down), "E") == pytest.approx(expected)


def test_a_pasted_copy_moves_like_its_original_in_other_units():
    m = example("six-bar")
    piece = fragments.fragment(m, [Part("links", link) for link in m.links])
    both, parts = fragments.paste(example("slider-crank"), parameters.rename_parameter(piece, "e", "height"), 0.3)
    both = replace(both, parameters={**both.parameters, "phi": "60°", "omega": "1 rad/s"})
    assert velocity(both, parts[4].key) == pytest.approx(-0.112030, abs=5e-7)


def test_renaming_reaches_every_reference():
    m = example("six-bar")
    after = rename(rename(m, Part("points", "E"), "Č′"), Part("links", "4"), "rod")
    assert velocity(after, "Č′") == velocity(m, "E")
    assert after.figure.point == "Č′"
    with pytest.raises(MechanismError, match="already"):
        rename(m, Part("points", "E"), "A")


def test_other_units_change_no_size():
    m = example("six-bar")
    after = parameters.with_units(adding.with_element(m, Part("dimensions", 0), value=9), "in")
    assert after.dimensions[0].value == pytest.approx(9 / 2.54)
    assert all(cmath.isclose(after.sketch[p], at, abs_tol=1e-14) for p, at in m.sketch.items())


def test_a_parameter_is_renamed_but_a_unit_of_the_same_name_is_not():
    m = parameters.define(parameters.define(Mechanism(), "m", 2), "x", "m * 3 m")
    assert parameters.rename_parameter(m, "m", "k").parameters == {"k": 2, "x": "k * 3 m"}
    with pytest.raises(MechanismError, match="still in use"):
        parameters.undefine(m, "m")


def test_a_bare_number_keeps_a_speed_parameter_in_its_unit():
    m = parameters.define(Mechanism(), "n", "95 rpm")
    assert parameters.with_parameters(m, {"n": 120}).parameters["n"] == "120 rpm"


def test_a_new_point_leaves_the_names_of_contacts_alone():
    m = mechdraw.load("example:wheel-drive")
    assert validate(adding.add_pivot(m, adding.Hit(2j))).points.keys() - m.points.keys() == {"C"}
    assert len(validate(restructure.split_pin(m, "C1", 0.01)).contacts) == 3
