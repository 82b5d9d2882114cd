"""Places the symbols of a formula, much as TeX would. Lengths are in sizes of the font."""

import unicodedata
from itertools import zip_longest

from mechdraw.base.mathematics.formulas import (
    Accented,
    Formula,
    Fraction,
    Role,
    Root,
    Scripted,
    Symbol,
    Term,
    prime_marks,
    role_of,
)
from mechdraw.figure.paper import accents
from mechdraw.figure.paper.font import INDEX_SIZE, Line, Piece, advance, overhang, printable
from mechdraw.wording.runs import SUBSCRIPT_DROP, SUPERSCRIPT_RISE, Run

_SMALLEST = 0.5
_FRACTION_SIZE = 0.76
_AXIS = 0.26  # the height of a minus, and of a fraction's rule
_CLEAR = 0.08  # between ink and a rule or an accent
_THIN, _MEDIUM, _THICK = 0.167, 0.222, 0.278
_SLANT = 0.2  # of italics
# The table of the font has no heights, and these three classes are near enough.
_SHORT, _TALL, _TAIL = 0.48, 0.7, 0.22
_SHORT_LETTERS = frozenset("acegmnopqrsuvwxyzαγεϵηικμνοπρϱστυφχωагежзиклмнопрстухцчшщыьэюя.,")
_WITH_TAILS = frozenset("fgjpqyQβγζημξρϱφϕχψруфцщ()[]{}|,;/∫∑")
_BEFORE_A_SIGN = (None, Role.OPERATOR, Role.RELATION, Role.OPENING, Role.PUNCTUATION, Role.FUNCTION)


def set_formula(formula: Formula, size: float = 1) -> Line:
    roles = _roles(formula)
    parts, position = [], 0.0
    for number, (term, following) in enumerate(zip_longest(formula, formula[1:])):
        if number:
            position += size * _space(roles[number - 1], roles[number], is_small=size < 1)
        if number == 0 or not _leans(formula[number - 1]):
            position += size * _overhang(term, "left")
        part = _set_term(term, size)
        parts.append(part.moved(position))
        position += part.width
        if not (following and _leans(following)):
            position += size * _overhang(term, "right")
    return _together(parts, position)


def _roles(formula: Formula) -> list[Role]:
    """A minus with nothing to its left is a sign, and stands close."""
    roles: list[Role] = []
    for term in formula:
        role, before = role_of(term), roles[-1] if roles else None
        roles.append(Role.ORDINARY if role is Role.OPERATOR and before in _BEFORE_A_SIGN else role)
    return roles


def _space(left: Role, right: Role, is_small: bool) -> float:
    if Role.RELATION in (left, right):
        return 0 if is_small or left is right else _THICK
    if Role.OPERATOR in (left, right):
        return 0 if is_small else _MEDIUM
    if left is Role.PUNCTUATION:
        return 0 if is_small else _THIN
    is_argument = left is Role.FUNCTION and right in (Role.ORDINARY, Role.FUNCTION)
    return _THIN if is_argument or (left is Role.ORDINARY and right is Role.FUNCTION) else 0


def _leans(term: Term) -> bool:
    return isinstance(term, Symbol) and term.italic


def _overhang(term: Term, side: str) -> float:
    return overhang(term.text, side) if isinstance(term, Symbol) and term.italic else 0


def _together(parts: list[Line], width: float) -> Line:
    """Letters that follow each other in one style become one piece, so that they stay one word in every format."""
    pieces: list[Piece] = []
    for piece in (piece for part in parts for piece in part.pieces):
        if pieces and _continues(piece, last := pieces[-1]):
            run = last.run._replace(text=last.run.text + piece.run.text)
            pieces[-1] = last._replace(run=run, width=last.width + piece.width)
        else:
            pieces.append(piece)
    outlines = tuple(outline for part in parts for outline in part.outlines)
    top, bottom = max((part.top for part in parts), default=0), min((part.bottom for part in parts), default=0)
    return Line(tuple(pieces), width, outlines, top, bottom)


def _continues(piece: Piece, last: Piece) -> bool:
    is_alike = (piece.run.italic, piece.size, piece.drop) == (last.run.italic, last.size, last.drop)
    return is_alike and abs(last.start + last.width - piece.start) < 1e-9


def _set_term(term: Term, size: float) -> Line:
    if isinstance(term, Symbol):
        return _set_symbol(term, size)
    if isinstance(term, Scripted):
        return _set_scripts(term, size)
    if isinstance(term, Accented):
        return _set_accent(term, size)
    return _set_fraction(term, size) if isinstance(term, Fraction) else _set_root(term, size)


def _set_symbol(symbol: Symbol, size: float) -> Line:
    words = unicodedata.normalize("NFC", printable(symbol.text))
    width = size * advance(words, symbol.italic)
    if symbol.role is Role.SPACE:
        return Line((), width)
    top = _SHORT if _SHORT_LETTERS.issuperset(words) else _TALL
    bottom = 0 if _WITH_TAILS.isdisjoint(words) else -_TAIL
    return Line((Piece(Run(words, symbol.italic), 0, width, size, 0),), width, (), size * top, size * bottom)


def _set_scripts(term: Scripted, size: float) -> Line:
    base, small = set_formula(term.base, size), max(size * INDEX_SIZE, _SMALLEST)
    parts, end = [base], base.width
    if term.primes:
        parts.append(_set_symbol(Symbol(prime_marks(term.primes)), size).moved(end))
        end += parts[-1].width
    if term.above:
        above = set_formula(term.above, small)
        rise = max(size * SUPERSCRIPT_RISE, base.top - 0.45 * size, 0.2 * size - above.bottom)
        parts.append(above.moved(complex(end, rise)))
        end += above.width
    if term.below:
        below = set_formula(term.below, small)
        # It tucks in under a leaning letter, and makes way for what stands above it.
        start = base.width - (size * _overhang(term.base[-1], "right") if term.base else 0)
        drop = max(size * SUBSCRIPT_DROP, below.top - 0.26 * size if term.above else 0, -base.bottom - 0.05 * size)
        parts.append(below.moved(complex(start, -drop)))
        end = max(end, start + below.width)
    return _together(parts, end + 0.03 * size)


def _set_accent(term: Accented, size: float) -> Line:
    body = set_formula(term.body, size)
    width = accents.accent_width(term.accent, body.width / size)
    height = max(body.top, size * _SHORT) + size * _CLEAR
    middle = body.width / 2
    if body.pieces and body.pieces[0].run.italic:
        middle += _SLANT * (height - 0.3 * size)
    # An accent that is wider than its letter takes room of its own on the left. On the right it is above an index.
    indent = max(size * width / 2 - middle, 0)
    corner = complex(indent + middle - size * width / 2, height)
    shapes = accents.accent_outlines(term.accent, width)
    outlines = tuple(tuple(corner + size * point for point in outline) for outline in shapes)
    top = height + size * accents.HEIGHTS.get(term.accent, accents.DOT)
    end = max(indent + body.width, corner.real + size * (width - 0.06))
    return _together([body.moved(indent), Line((), 0, outlines, top)], end)


def _set_fraction(term: Fraction, size: float) -> Line:
    small = size if term.is_large else max(size * _FRACTION_SIZE, _SMALLEST)
    above, below = set_formula(term.numerator, small), set_formula(term.denominator, small)
    side, axis, clear = 0.1 * size, _AXIS * size, 1.4 * _CLEAR * size
    length = max(above.width, below.width) + side
    rise = axis + clear + max(-above.bottom, 0.08 * small)
    drop = max(below.top, 0.62 * small) + clear - axis
    parts = [
        above.moved(complex(side + (length - above.width) / 2, rise)),
        below.moved(complex(side + (length - below.width) / 2, -drop)),
        Line((), 0, (accents.rule(complex(side, axis), length),)),
    ]
    return _together(parts, length + 2 * side)


def _set_root(term: Root, size: float) -> Line:
    body = set_formula(term.body, size)
    bottom, top = min(body.bottom / size, 0) - 0.06, max(body.top / size, _SHORT) + 1.5 * _CLEAR
    sign = tuple(size * point for point in accents.root_sign(bottom, top, body.width / size + 0.06))
    parts = [body.moved(size * accents.ROOT_WIDTH), Line((), 0, (sign,), size * (top + accents.RULE), size * bottom)]
    return _together(parts, body.width + size * (accents.ROOT_WIDTH + 0.12))
