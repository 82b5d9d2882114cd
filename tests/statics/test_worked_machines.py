"""The bundled machines against their closed forms, as drawn and with every parameter changed."""

# The parameters keep the names that the examples give them.
# ruff: noqa: E741, C408
from math import acos, atan, cos, exp, pi, radians, sin, tan

import pytest

from mechdraw import load
from mechdraw.analysis.results import Results
from mechdraw.kinematics.sketch.dimensions import changed
from mechdraw.kinematics.solver import Solver


def solved(name, **given):
    return Results(Solver(changed(load(f"example:{name}"), given)))


def band_brake(r1, r2, b, c, l, f, G):
    half = acos(r2 / b)
    slack = G * r1 / r2 / (exp(f * (2 * pi - 2 * half)) - 1)
    tight = slack + G * r1 / r2
    return {"F": (tight + slack) * sin(half) * c / l, "S1": tight, "S2": slack}


def summing(a, l, wrap, U, f):
    effort = U * a / l * (exp(f * wrap) + 1) / (exp(f * wrap) - 1)
    return {"F": effort, "F_reverse": effort}


def differential(P, wrap, f, a, b, l, r, R):
    e = exp(f * wrap)
    return {"Q": P * l * (e - 1) / (b - a * e) * R / r, "Q_reverse": P * l * (e - 1) / (b * e - a) * R / r}


def shoe(P, a, b, l, r1, r2, f):
    return {"Q": f * P * l / (a - f * b) * r2 / r1, "Q_reverse": f * P * l / (a + f * b) * r2 / r1}


def incline(Q, gamma, theta, f):
    up, ideal, down = (Q * sin(gamma + phi) / sin(gamma + phi + theta) for phi in (atan(f), 0, -atan(f)))
    return {"P": up, "P_lowering": down, "efficiency": ideal / up}


def wedge(Q, gamma, f):
    return {"P": Q * tan(gamma + 2 * atan(f)), "efficiency": tan(gamma) / tan(gamma + 2 * atan(f))}


def wedge_screw(Q, gamma, f_slide, f_screw, l):
    r = (0.024 - 0.649519 * 0.003) / 2
    arm = r * tan(atan(0.003 / (2 * pi * r)) + atan(f_screw / cos(pi / 6))) + f_screw * 0.008
    effort = wedge(Q, gamma, f_slide)["P"] * arm / l
    return {"P": effort, "efficiency": Q * tan(gamma) * 0.003 / (2 * pi * l * effort)}


def jack(Q, f_screw, f_collar, l):
    arm = 0.0165 * tan(atan(0.01 / (pi * 0.033)) + atan(f_screw / cos(pi / 12)))
    effort = Q * (arm + f_collar * 2 / 3 * (0.025**3 - 0.015**3) / (0.025**2 - 0.015**2)) / l
    return {"P": effort, "efficiency": Q * 0.01 / (2 * pi * l * effort)}


def cart(Q, gamma, D, d, k, f):
    """A wheel's grip T solves T·D/2 = k·N + ρ·√(N² + T²); the grips are in proportion to the pressures."""
    share = 0
    for _ in range(50):
        share = (k + d / 2 * sin(atan(f)) * (1 + share**2) ** 0.5) / (D / 2)
    return {"P": Q * (sin(gamma) + share * cos(gamma))}


def two_inclines(Q1, gamma1, gamma2, f):
    return {"Q2": Q1 * (sin(gamma1) + f * cos(gamma1)) / (sin(gamma2) - f * cos(gamma2))}


FORMS = {
    "band-brake": (band_brake, dict(r1=0.2, r2=0.5, b=1, c=0.8, l=2, f=0.2, G=200)),
    "rope-drums": (
        lambda G, f, alpha1, alpha2: {"F": G * exp(-f * (alpha1 + alpha2))},
        dict(G=2000, f=0.4, alpha1=radians(240), alpha2=radians(30)),
    ),
    "summing-band-brake": (summing, dict(a=0.15, l=1.25, wrap=radians(270), U=480, f=0.25)),
    "incline": (incline, dict(Q=1000, gamma=radians(10), theta=radians(60), f=0.1)),
    "vee-slider": (
        lambda Q, gamma, delta, f: {"P": Q * (sin(gamma) + f / sin(delta) * cos(gamma))},
        dict(Q=302.5, gamma=radians(25), delta=radians(70), f=0.14),
    ),
    "two-inclines": (two_inclines, dict(Q1=375, gamma1=radians(45), gamma2=radians(30), f=0.12)),
    "wedge-press": (wedge, dict(Q=3000, gamma=radians(7), f=0.1)),
    "wedge-screw-press": (wedge_screw, dict(Q=2500, gamma=radians(10), f_slide=0.15, f_screw=0.1, l=0.5)),
    "screw-jack": (jack, dict(Q=2000, f_screw=0.08, f_collar=0.12, l=0.15)),
    "differential-band-brake": (
        differential,
        dict(P=140, wrap=radians(210), f=0.25, a=0.045, b=0.15, l=0.8, r=0.2, R=0.4),
    ),
    "shoe-brake": (shoe, dict(P=160, a=0.5, b=0.1, l=1, r1=0.1, r2=0.4, f=0.3)),
    "rollers": (lambda Q, q, D, k: {"P": k * (2 * Q + 2 * q) / D}, dict(Q=12000, q=100, D=0.1, k=0.0005)),
    "cart": (cart, dict(Q=20000, gamma=radians(25), D=0.4, d=0.05, k=0.0003, f=0.1)),
}
PUBLISHED = {
    "band-brake": {"F": 69.98439, "S1": 141.01376, "S2": 61.01376},
    "rope-drums": {"F": 303.6716},
    "incline": {"P": 279.42340, "efficiency": 0.661335, "P_lowering": 83.01290},
    "vee-slider": {"P": 168.68744},
    "two-inclines": {"Q2": 749.81603},
    "wedge-press": {"P": 999.19939, "efficiency": 0.368649, "self_locking": True},
    "wedge-screw-press": {"P": 6.5377, "efficiency": 0.064388, "self_locking": True},
    "screw-jack": {"P": 72.42582, "efficiency": 0.292999, "self_locking": True},
    "differential-band-brake": {"Q": 8960.298, "Q_reverse": 1018.186, "self_locking": False},
    "shoe-brake": {"Q": 408.51064, "Q_reverse": 362.26415},
    "rollers": {"P": 121},
    "cart": {"P": 8705.029},
}


def assert_meets(results, expected, rel):
    values = results.values()
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=rel)


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_values(name):
    assert_meets(solved(name), PUBLISHED[name], 1e-5)


@pytest.mark.parametrize("name", FORMS)
def test_each_parameter_is_followed(name):
    form, values = FORMS[name]
    m, drawn = load(f"example:{name}"), solved(name).solver.drawn
    assert_meets(solved(name), form(**values), 1e-7)
    for key, value in values.items():
        for factor in (0.9, 1.1):
            written = m.parameters[key]
            results = solved(name, **{key: f"{factor} * {written}" if isinstance(written, str) else factor * written})
            assert_meets(results, form(**values | {key: factor * value}), 1e-7)
            is_shape = key[0] not in "fGQqPUkd" and not (key == "l" and "screw" in name)
            own = results.solver.drawn
            radii = [[disc.radius for disc in pose.discs.values()] for pose in (own, drawn)]
            assert (own.points != drawn.points or radii[0] != radii[1]) == (is_shape and key != "theta"), key


def test_the_band_brakes_bearings():
    forces = {s.action.name: s.force for s in solved("band-brake").statics.stated.actions if s.action.kind == "pin"}
    assert forces == pytest.approx({"M": -40 + 374.96097j, "N": 40 - 104.97658j}, abs=1e-5)


def test_the_press_locks_though_the_product_of_its_reverse_efficiencies_is_positive():
    assert_meets(
        solved("wedge-screw-press", f_slide=0.1), {"P": 5.0206, "efficiency": 0.08385, "self_locking": True}, 1e-4
    )


def test_a_differential_brake_past_its_limit_has_no_finite_load():
    results = solved("differential-band-brake", wrap="230°", f=0.2, b="100 mm", l="700 mm")
    assert (results.values()["Q"], results.values()["self_locking"]) == (None, True)
    assert "would have to push" in results.statics.notes[0]


def test_a_brake_holds_with_any_greater_effort():
    assert solved("summing-band-brake").statics.holding_range("F") == (pytest.approx(108.84127), None)


def test_a_block_that_is_pulled_off_its_slope_has_no_answer():
    results = solved("incline", gamma="40°", theta="-10°")
    assert results.values()["P"] is None
    assert "lift off" in results.statics.notes[0]


def test_a_shoe_that_grabs_locks():
    results = solved("shoe-brake", b="2000 mm")
    assert (results.values()["Q"], results.values()["self_locking"]) == (None, True)
    assert "friction locks it" in results.statics.notes[0]


def test_tensions_beyond_calculation_are_refused():
    results = solved("rope-drums", f=8)
    assert results.values()["F"] is None
    assert "beyond calculation" in results.statics.notes[0]
