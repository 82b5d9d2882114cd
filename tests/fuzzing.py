"""Seeded damage to files and expressions. `python -m tests.fuzzing FIRST LAST` tries a range of seeds."""

import contextlib
import io
import json
import math
import random
import re
import sys
import tempfile
import tomllib
import traceback
import warnings
from pathlib import Path

import tomlkit

from mechdraw.base.errors import MechanismError
from mechdraw.base.quantities import Scope
from mechdraw.base.resources import examples
from mechdraw.base.units import LENGTH
from mechdraw.cli.main import main

FILES = [*examples().values(), *Path(__file__).parent.glob("released/*.mech")]
ODD = [
    *(0, -1, 1, 1e-300, 1e-20, 1e-9, 1e9, 1e20, 1e29, -1e29, 10**400, math.nan, math.inf, True, 0.5, 90, 180, 360),
    *("", "?", "0", "nan", "inf", "9**9**9", "1/0", "a", "1e-25 mm", "1e25 m", "0°", "\0", "A", "1", "1:1e9", "²"),
    *([], [0], [0, 0], ["A"], ["A", "A"], ["1", "1"], ["1", "2"], ["A", "B"], [[1]], {}, {"a": 1}),
]
FACTORS = (0, 0, -1, 2, 0.5, 10, 1e-3, 1e3, 1e-9, 1e9, 1e-20, 1e20, 1e-160, 1e-300)
TOKENS = [
    *"+-*/^()., °²³e−×π_'\"\\\0٣½",
    *"** 0 1 9 9 2.5 1e308 1e-320 pi a b c sqrt( abs( tan( asin( ln( exp( mm m kg s rad rpm N/m s^-9 m^9 nan".split(),  # noqa: SIM905
]
COMMANDS = [
    ["solve", "--json"],
    ["solve"],
    ["sweep", "--steps", "5"],
    ["construct", "--json", "--method", "acceleration"],
    ["export", "-o", "{}.svg"],
    ["export", "-o", "{}.svg", "--show", "dimensions,velocities,paths"],
]


def _slots(item):
    for key in list(item) if isinstance(item, dict) else range(len(item)):
        yield item, key
        if isinstance(item[key], dict | list):
            yield from _slots(item[key])


def damaged_file(seed):
    chance = random.Random(seed)
    text = chance.choice(FILES).read_text(encoding="utf-8")
    if seed % 8 == 0:
        at = chance.randrange(len(text))
        return text[:at] + chance.choice([*TOKENS, "", "\n", "[", "]]", "="]) + text[at + chance.randrange(4) :]
    data = tomllib.loads(text)
    if seed % 8 > 2:
        # Damage that the reader may let through: an extreme size, or one point on another.
        sized = [(own, key) for own, key in _slots(data) if re.fullmatch(r"-?[\d.]+(\s?\D\S*)?", str(own[key]))]
        sized = [
            (own, key)
            for own, key in sized
            if key != "format" and not (isinstance(own[key], str) and own[key].isdigit())
        ]
        for owner, key in chance.sample(sized, chance.choice((1, 1, 2, 3))):
            owner[key] = f"({owner[key]}) * {chance.choice(FACTORS)}"
        if seed % 8 == 7:
            a, b = chance.choices(list(data["points"]), k=2)
            data["points"][a] = list(data["points"][b])
        return tomlkit.dumps(data)
    for _ in range(chance.choice((1, 1, 2))):
        slots = list(_slots(data))
        (owner, key), (other, its) = chance.choice(slots), chance.choice(slots)
        alike = [own[k] for own, k in slots if type(own[k]) is type(owner[key]) and (own is owner or k == key)]
        action = chance.randrange(5)
        if action == 0:
            del owner[key]
        elif action == 1 and isinstance(owner, list):
            owner.append(owner[key])
        else:
            new = other[its] if action == 1 else chance.choice(alike if action == 2 else ODD)
            owner[key] = json.loads(json.dumps(new))
    return tomlkit.dumps(data)


def try_file(text, words, folder):
    """The exit status. Anything but an answer in finite numbers, or one message, fails."""
    path, out, err = Path(folder) / "damaged.mech", io.StringIO(), io.StringIO()
    path.write_text(text, encoding="utf-8")
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([words[0], str(path), *(word.format(path) for word in words[1:])])
    drawn = Path(f"{path}.svg").read_text(encoding="utf-8") if words[0] == "export" and status == 0 else ""
    assert status == 0 or (status == 2 and err.getvalue().startswith("mechdraw: "))
    assert re.search(r"\b(nan|inf)\b", text) or not re.search(r"\b(nan|inf)\b", out.getvalue() + err.getvalue() + drawn)
    return status


def try_expression(seed):
    """Whether it has a value."""
    chance = random.Random(seed)
    text, other = ("".join(chance.choices(TOKENS, k=chance.randint(1, 8))) for _ in range(2))
    try:
        value = Scope({"a": "2 mm", "b": other, "c": -3}, "mm").si(text, LENGTH)
    except MechanismError:
        return False
    assert isinstance(value, float | int) and abs(value) <= 1e30, text
    return True


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(sys.argv[1]), int(sys.argv[2])):
            try:
                for number in range(100 * seed, 100 * seed + 100):
                    try_expression(number)
                try_file(damaged_file(seed), COMMANDS[seed % 7 % len(COMMANDS)], folder)
            except Exception:
                print(seed, traceback.format_exc(limit=-2), flush=True)
