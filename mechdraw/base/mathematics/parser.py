"""Parts a user's text into plain words and the formulas between its dollar signs."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from mechdraw.base.errors import MechanismError, suggestion
from mechdraw.base.mathematics import vocabulary
from mechdraw.base.mathematics.formulas import Accent, Accented, Formula, Fraction, Role, Root, Scripted, Symbol, Term
from mechdraw.base.translation import tr

_DEEPEST = 16  # of braces and commands inside each other
_DOLLAR = re.compile(r"(?<!\\)\$")
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)", re.DOTALL)
_LETTERS = re.compile(r"[A-Za-z]*")
# In double quotes, TOML takes the start of \theta, \beta, \frac, \nu and \rho for one of these.
_SWALLOWED = {"\t": "t", "\b": "b", "\f": "f", "\n": "n", "\r": "r"}
_COMBINING = {accent.value: accent for accent in Accent}
_QUOTED = 30  # characters at each side of a fault


def has_mathematics(text: str) -> bool:
    return _DOLLAR.search(text) is not None


def is_in_formula(text: str, place: int) -> bool:
    return len(_DOLLAR.findall(text[:place])) % 2 == 1


def escaped(words: str) -> str:
    """The text that shows these words as they are."""
    return words.replace("$", "\\$")


def unescaped(text: str) -> str:
    """The words that a text with no mathematics shows."""
    return text.replace("\\$", "$")


@lru_cache(maxsize=1024)
def parse(text: str) -> tuple[str | Formula, ...]:
    """Raises an error that names the first fault and its place."""
    dollars = [found.start() for found in _DOLLAR.finditer(text)]
    if len(dollars) % 2:
        raise _fault(text, dollars[-1], tr('"$" is not closed'), "; " + tr('add another, or write "\\$" for a dollar'))
    pieces: list[str | Formula] = []
    start = 0
    for opening, closing in zip(dollars[::2], dollars[1::2], strict=True):
        pieces += [unescaped(text[start:opening]), _Parser(text, opening + 1, closing).formula()]
        start = closing + 1
    return tuple(filter(None, [*pieces, unescaped(text[start:])]))


def _fault(text: str, place: int, reason: str, advice: str = "") -> MechanismError:
    excerpt = "".join(c if c.isprintable() else " " for c in text[max(place - _QUOTED, 0) : place + _QUOTED])
    message = tr('{reason}, at character {number} of "{text}"', reason=reason, number=place + 1, text=excerpt)
    return MechanismError(message + advice, quoted=text)


def _symbol(character: str, is_upright: bool = False) -> Symbol:
    """Letters lean, but for Greek capitals."""
    character = vocabulary.TYPED.get(character, character)
    is_italic = character.isalpha() and not is_upright and not "Α" <= character <= "Ω"
    return Symbol(character, is_italic, vocabulary.ROLES.get(character, Role.ORDINARY))


class _Parser:
    """Reads the formula that runs from `start` to `end` in a text."""

    def __init__(self, text: str, start: int, end: int) -> None:
        self.text, self.place, self.end = text, start, end
        self.depth = 0
        self.is_upright = False

    def formula(self) -> Formula:
        opening = self.place - 1
        self._refuse_control_characters()
        terms = self._row()
        if self._next():
            raise self._fault(
                self.place, tr('"{brace}" closes nothing', brace="}"), tr('add "{brace}" before it', brace="{")
            )
        if all(isinstance(term, Symbol) and not term.text.strip() for term in terms):
            advice = tr('write one "$" at each end of a formula, or "\\$" for a dollar')
            raise self._fault(opening, tr("there is nothing between the dollar signs"), advice)
        return terms

    def _fault(self, place: int, reason: str, advice: str) -> MechanismError:
        return _fault(self.text, place, reason, f"; {advice}")

    def _refuse_control_characters(self) -> None:
        for place, character in enumerate(self.text[self.place : self.end], self.place):
            if character in _SWALLOWED:
                rest = _LETTERS.match(self.text, place + 1)
                command = _SWALLOWED[character] + (rest[0] if rest else "")
                if command in vocabulary.COMMANDS or character in "\b\f":
                    reason = tr('"\\{command}" has lost its backslash', command=command)
                    raise self._fault(place, reason, tr("in a file, put the text in single quotes"))
            elif unicodedata.category(character) in ("Cc", "Cs") and not character.isspace():
                raise self._fault(place, tr("a character cannot be printed"), tr("delete it"))

    def _next(self) -> str:
        """The character that comes next, after any spaces; nothing at the end."""
        while self.place < self.end and self.text[self.place].isspace():
            self.place += 1
        return self.text[self.place] if self.place < self.end else ""

    def _row(self) -> Formula:
        """Up to a closing brace, or the end."""
        terms: list[Term] = []
        while self._next() not in ("", "}"):
            terms += self._with_scripts(() if self._is_at_script() else self._atom())
        return tuple(terms)

    def _is_at_script(self) -> bool:
        next_one = self._next()
        return any(
            next_one in marks for marks in (("_", "^"), vocabulary.PRIMES, vocabulary.LOWERED, vocabulary.RAISED)
        )

    def _with_scripts(self, base: Formula) -> Formula:
        scripts: dict[bool, Formula] = {}  # by whether it stands below
        primes = 0
        while self._is_at_script():
            place, mark = self.place, self._next()
            if mark in vocabulary.PRIMES:
                self.place += 1
                primes += vocabulary.PRIMES[mark]
                continue
            is_below = mark == "_" or mark in vocabulary.LOWERED
            if is_below in scripts:
                reason = tr("there is a second subscript") if is_below else tr("there is a second superscript")
                example = "v_{O_2}" if is_below else "e^{x^2}"
                raise self._fault(place, reason, tr("group them with braces, as in {example}", example=example))
            if mark in "_^":
                self.place += 1
                scripts[is_below] = self._argument(mark, place)
            else:
                scripts[is_below] = self._typed_script(vocabulary.LOWERED if is_below else vocabulary.RAISED)
        return _scripted(base, scripts.get(True, ()), scripts.get(False, ()), primes)

    def _typed_script(self, characters: Mapping[str, str]) -> Formula:
        start = self.place
        while self.place < self.end and self.text[self.place] in characters:
            self.place += 1
        return tuple(_symbol(characters[character], self.is_upright) for character in self.text[start : self.place])

    def _argument(self, owner: str, place: int) -> Formula:
        if self._next() in ("", "}", "_", "^"):
            example = {"_": "v_{B}", "^": "r^{2}"}.get(owner, owner + ("{a}{b}" if owner.endswith("frac") else "{x}"))
            advice = tr("write it as in {example}", example=example)
            raise self._fault(place, tr('something must follow "{command}"', command=owner), advice)
        return self._atom()

    def _atom(self) -> Formula:
        """A character, a command with its arguments, or a group in braces."""
        first = self._next()
        if first not in "{\\":
            return (self._character(),)
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self._fault(self.place, tr("the formula is nested too deeply"), tr("write it more simply"))
        atom = self._group() if first == "{" else self._command()
        self.depth -= 1
        return atom

    def _character(self) -> Term:
        place, character = self.place, self.text[self.place]
        self.place += 1
        if character == "~":
            return Symbol(" ", role=Role.SPACE)
        if character == "," and self.text[place - 1].isdecimal() and self.text[place + 1].isdecimal():
            return Symbol(",")  # a decimal comma has no space after it
        term: Term = _symbol(character, self.is_upright)
        if self.text[self.place] in _COMBINING:
            term = Accented(_COMBINING[self.text[self.place]], (term,))
            self.place += 1
        return term

    def _group(self) -> Formula:
        opening = self.place
        self.place += 1
        terms = self._row()
        if not self._next():
            raise self._unclosed(opening)
        self.place += 1
        return (Symbol(","),) if terms == (_symbol(","),) else terms

    def _unclosed(self, opening: int) -> MechanismError:
        advice = tr('add "{brace}" before the closing "$"', brace="}")
        return self._fault(opening, tr('"{brace}" is not closed', brace="{"), advice)

    def _command(self) -> Formula:
        place, found = self.place, _COMMAND.match(self.text, self.place, self.end)
        assert found is not None
        written, name, self.place = found[0], found[1], found.end()
        if name in vocabulary.SIGNS:
            return (_symbol(vocabulary.SIGNS[name], self.is_upright),)
        if name in vocabulary.SPACES:
            return tuple(Symbol(space, role=Role.SPACE) for space in vocabulary.SPACES[name])
        if name in vocabulary.FUNCTIONS:
            return (Symbol(name, role=Role.FUNCTION),)
        if name in vocabulary.ACCENTS:
            return (Accented(vocabulary.ACCENTS[name], self._argument(written, place)),)
        if name in vocabulary.FRACTIONS:
            return (Fraction(self._argument(written, place), self._argument(written, place), name == "dfrac"),)
        if name in vocabulary.WORDS:
            words = self._words(written, place)
            return (Symbol(words, role=Role.FUNCTION if name == "operatorname" else Role.ORDINARY),) if words else ()
        if name in ("mathrm", "mathit"):
            return self._in_style(written, place, is_upright=name == "mathrm")
        if name in ("left", "right"):
            bracket = self._argument(written, place)
            return () if bracket == (Symbol("."),) else bracket
        if name == "sqrt":
            return (self._root(place),)
        raise self._unknown(name, place)

    def _in_style(self, owner: str, place: int, is_upright: bool) -> Formula:
        outside, self.is_upright = self.is_upright, is_upright
        body = self._argument(owner, place)
        self.is_upright = outside
        return body

    def _root(self, place: int) -> Root:
        if self._next() == "[":
            advice = tr("write a power, as in {example}", example="x^{1/3}")
            raise self._fault(place, tr("only square roots can be drawn"), advice)
        return Root(self._argument("\\sqrt", place))

    def _words(self, owner: str, place: int) -> str:
        """What stands in braces, with its spaces."""
        if self._next() != "{":
            advice = tr("write it as in {example}", example=owner + "{crank}")
            raise self._fault(place, tr('braces must follow "{command}"', command=owner), advice)
        opening, words = self.place, ""
        self.place += 1
        while self.place < self.end and self.text[self.place] != "}":
            if self.text[self.place] == "\\":
                if self.text[self.place + 1] not in "{}$%&#_ ":
                    reason = tr('a command cannot stand in "{command}"', command=owner)
                    raise self._fault(self.place, reason, tr("put it outside the braces"))
                self.place += 1
            words += self.text[self.place]
            self.place += 1
        if self.place >= self.end:
            raise self._unclosed(opening)
        self.place += 1
        return re.sub(r"\s+", " ", words)

    def _unknown(self, name: str, place: int) -> MechanismError:
        if name in vocabulary.BOLD:
            return self._fault(place, tr("there are no bold letters"), tr('write a vector as "\\vec v"'))
        words = [known for known in vocabulary.COMMANDS if known.isalpha()]
        start = max((known for known in words if name.startswith(known)), key=len, default="")
        if start and len(name) == len(start) + 1:  # as in \omegat
            advice = "; " + tr('did you mean "{name}"?', name=f"\\{start} {name[-1]}")
        else:
            # Suggestions ignore case, and \omega is likelier than \Omega unless a capital was typed.
            words.sort(key=lambda known: known[0].isupper() == name[:1].isupper())
            advice = suggestion(f"\\{name}", [f"\\{known}" for known in words])
        advice = advice or "; " + tr('type the sign itself, or put words in "{example}"', example="\\text{…}")
        return _fault(self.text, place, tr('unknown command "\\{command}"', command=name[:_QUOTED]), advice)


def _scripted(base: Formula, below: Formula, above: Formula, primes: int) -> Formula:
    """A raised ring is a degree, and a raised prime is a prime: the font has both at their height."""
    if above == (_symbol("∘"),):
        return *_scripted(base, below, (), primes), Symbol("°")
    if above and all(term == Symbol("′") for term in above):
        above, primes = (), primes + len(above)
    return (Scripted(base, below, above, primes),) if below or above or primes else base
