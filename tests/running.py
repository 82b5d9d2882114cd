"""Runs a command in this process."""

import json
from pathlib import Path
from typing import NamedTuple

import pytest

from mechdraw.cli.main import main
from mechdraw.files.mech.writer import dumps

CASES = Path(__file__).with_name("cases")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. A Mechanism among the words is saved, and its path is passed."""
    monkeypatch.chdir(tmp_path)

    def word(item):
        if isinstance(item, str | Path):
            return str(item)
        (tmp_path / "given.mech").write_text(dumps(item), encoding="utf-8")
        return "given.mech"

    return lambda *words: Outcome(main([word(item) for item in words]), *capsys.readouterr())
