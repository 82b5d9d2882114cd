"""Where a command's result goes: to standard output as text or JSON, or into the file that -o names."""

import json
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol, TypeVar

from mechdraw.base.errors import MechanismError
from mechdraw.base.translation import tr
from mechdraw.cli.streams import put
from mechdraw.files.store import write_bytes
from mechdraw.model.mechanism import Mechanism


class _HasDict(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


_Result = TypeVar("_Result", bound=_HasDict)


def put_result(arguments: Namespace, result: _Result, as_text: Callable[[_Result], str]) -> None:
    text = json.dumps(result.to_dict(), indent=2, allow_nan=False) if arguments.json else as_text(result)
    put(text + "\n")


def put_table(arguments: Namespace, m: Mechanism, table: str) -> None:
    from mechdraw.files.tables.storing import table_file  # most commands need no table reader

    if arguments.output:
        write_file(arguments, arguments.output, table_file(arguments.output, table, m.notation.decimal))
    else:
        put(table)


def write_file(arguments: Namespace, path: str, data: bytes) -> None:
    inputs = (getattr(arguments, name, None) for name in ("file", "answers", "table"))
    if any(source and Path(path).resolve() == Path(source).resolve() for source in inputs):
        raise MechanismError(tr("that would overwrite the input")).within(f"-o {path}")
    write_bytes(path, data)


def beside(path: str, tail: str) -> str:
    """As OUT-key.pdf is beside OUT.pdf."""
    return str(Path(path).with_stem(f"{Path(path).stem}-{tail}"))
