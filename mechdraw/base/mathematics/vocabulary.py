"""The commands that a formula may hold. They have LaTeX's names, which lecturers know."""

from mechdraw.base.mathematics.formulas import Accent, Role


def _pairs(entries: str) -> dict[str, str]:
    words = entries.split()
    return dict(zip(words[::2], words[1::2], strict=True))


GREEK = _pairs(
    "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ "
    "mu μ nu ν xi ξ pi π rho ρ varrho ϱ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω "
    "Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω"
)
_OPERATORS = _pairs("pm ± mp ∓ times × cdot · div ÷ ast ∗ circ ∘ bullet ∙ oplus ⊕ otimes ⊗ odot ⊙ cap ∩ cup ∪")
_RELATIONS = _pairs(
    "le ≤ ge ≥ ne ≠ approx ≈ equiv ≡ sim ∼ simeq ≃ cong ≅ doteq ≐ propto ∝ ll ≪ gg ≫ perp ⊥ parallel ∥ in ∈ "
    "to → leftarrow ← leftrightarrow ↔ uparrow ↑ downarrow ↓ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔"
)
_OTHERS = _pairs(
    "infty ∞ partial ∂ nabla ∇ angle ∠ triangle △ ell ℓ sum ∑ int ∫ ldots … cdots ⋯ langle ⟨ rangle ⟩ Vert ‖"
)
# LaTeX has each of these with no further package.
STANDARD_SIGNS = GREEK | _OPERATORS | _RELATIONS | _OTHERS
SIGNS = (
    STANDARD_SIGNS
    | _pairs("leq ≤ geq ≥ neq ≠ rightarrow → implies ⇒ dots … prime ′ degree ° diameter ⌀ varnothing ⌀ bot ⊥")
    | _pairs("lt < gt > vert | lvert | rvert | | ‖ backslash \\")
    | {character: character for character in "{}$%&#_"}
)
SPACES = {",": "\u2009", ":": "\u2005", ";": "\u2005", " ": " ", "quad": "\u2003", "qquad": "\u2003\u2003", "!": ""}
FUNCTIONS = (
    *("sin", "cos", "tan", "cot", "sec", "csc", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh"),
    *("tg", "ctg", "cotg", "arctg", "ln", "log", "exp", "min", "max", "lim", "det", "sgn"),
)
ACCENTS = {
    "vec": Accent.ARROW,
    "overrightarrow": Accent.ARROW,
    "dot": Accent.DOT,
    "ddot": Accent.TWO_DOTS,
    "dddot": Accent.THREE_DOTS,
    "bar": Accent.BAR,
    "overline": Accent.BAR,
    "hat": Accent.HAT,
    "widehat": Accent.HAT,
    "tilde": Accent.TILDE,
    "widetilde": Accent.TILDE,
}
FRACTIONS = ("frac", "tfrac", "dfrac")
WORDS = ("text", "textrm", "operatorname")
BOLD = ("mathbf", "boldsymbol", "bm", "textbf")
COMMANDS = (*SIGNS, *SPACES, *FUNCTIONS, *ACCENTS, *FRACTIONS, *WORDS, "sqrt", "mathrm", "mathit", "left", "right")

ROLES = (
    dict.fromkeys((*_OPERATORS.values(), *"+−"), Role.OPERATOR)
    | dict.fromkeys((*_RELATIONS.values(), *"=<>:≙"), Role.RELATION)
    | dict.fromkeys("([{⟨", Role.OPENING)
    | dict.fromkeys(",;", Role.PUNCTUATION)
    | dict.fromkeys("∑∫", Role.FUNCTION)
)
# What a keyboard gives for a sign, and look-alikes.
TYPED = {"-": "−", "–": "−", "*": "∗", "⋅": "·", "\u00b5": "μ", "\u2126": "Ω", "\u2206": "Δ", "⟂": "⊥"}
PRIMES = {"'": 1, "’": 1, "′": 1, "″": 2, "‴": 3}
LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣ", "0123456789+−aeoxhklmnpstijr", strict=True))
RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿᵗᶜᵖʳ", "0123456789+−ntcpr", strict=True))
