"""Text as a list of runs, so that a user's name is never read as markup."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from mechdraw.base.mathematics.formulas import (
    Accented,
    Formula,
    Fraction,
    Role,
    Scripted,
    Symbol,
    Term,
    prime_marks,
    role_of,
)

SUBSCRIPT_DROP, SUPERSCRIPT_RISE = 0.22, 0.38  # in sizes of the font
FORMULA = "\ufffc"  # the text of a run that is a formula: one character, so that no line breaks inside it


class Run(NamedTuple):
    text: str
    italic: bool = False
    subscript: bool = False
    superscript: bool = False
    formula: Formula = ()

    @property
    def drop(self) -> float:
        """How far below the baseline it stands, in sizes of the font."""
        if self.subscript:
            return SUBSCRIPT_DROP
        return -SUPERSCRIPT_RISE if self.superscript else 0


Text = tuple[Run, ...]


@lru_cache(maxsize=1024)
def lowered(runs: Text) -> Text:
    return tuple(run._replace(subscript=True) for run in runs)


def flattened(runs: Text) -> Iterator[Run]:
    """With each formula spelt along the line, for where nothing can be stacked: a/b, and accents as characters."""
    for run in runs:
        if not run.formula:
            yield run
        else:
            yield from lowered(_spelt(run.formula)) if run.subscript else _spelt(run.formula)


def _spelt(formula: Formula) -> Text:
    runs: list[Run] = []
    for number, term in enumerate(formula):
        role, has_neighbours = role_of(term), 0 < number < len(formula) - 1
        before = " " if role is Role.RELATION and has_neighbours else ""
        after = " " if role is Role.FUNCTION and number < len(formula) - 1 else before
        runs += [Run(before), *_spelt_term(term), Run(after)]
    return tuple(run for run in runs if run.text)


def _spelt_term(term: Term) -> Text:
    if isinstance(term, Symbol):
        return (Run(term.text, term.italic),)
    if isinstance(term, Scripted):
        above = (run._replace(subscript=False, superscript=True) for run in _spelt(term.above))
        return *_spelt(term.base), Run(prime_marks(term.primes)), *lowered(_spelt(term.below)), *above
    if isinstance(term, Accented):
        return tuple(run._replace(text=run.text + term.accent.value) for run in _spelt(term.body))
    if isinstance(term, Fraction):
        return *_bracketed(term.numerator), Run("/"), *_bracketed(term.denominator)
    return Run("√"), *_bracketed(term.body)


def _bracketed(formula: Formula) -> Text:
    is_number = all(isinstance(term, Symbol) and term.text.isdigit() for term in formula)
    is_one_thing = is_number or (len(formula) == 1 and not isinstance(formula[0], Fraction))
    return _spelt(formula) if is_one_thing else (Run("("), *_spelt(formula), Run(")"))
