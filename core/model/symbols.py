"""How a name is typeset: `tau1` as τ₁, `mu_i` as μ with a subscript i."""

import html
import re
import unicodedata

STAR = "_star"  # S_star is typeset as S*

_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi rho sigma tau upsilon "  # noqa: SIM905
        "phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        "αβγδεζηθικλμνξρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        strict=True,
    )
)
# As Spanish and Portuguese spell them, where that cannot be something else: "ro" may be R0, and "fi" an f of I.
_GREEK |= zip(("alfa", "gama", "épsilon", "teta", "lamda", "ípsilon", "ômega"), "αγεθλυω", strict=True)
_SUBSCRIPTS = dict(zip("0123456789aehiklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
# Unicode has no capital subscripts. Small capitals stand in, and keep p_H apart from p_h.
_SUBSCRIPTS |= zip("ABCDEGHIJKLMNOPRTUVWYZ", "ᴀʙᴄᴅᴇɢʜɪᴊᴋʟᴍɴᴏᴘʀᴛᴜᴠᴡʏᴢ", strict=True)


def split_symbol(name: str) -> tuple[str, str]:
    """The letter and its subscript. A name that is a word stays whole."""
    match = re.fullmatch(r"([^\W\d_]+)(?:_(\w+)|([0-9]+))?", name)
    if not match or (len(match[1]) > 1 and match[1] not in _GREEK):
        return name, ""
    return _GREEK.get(match[1], match[1]), match[2] or match[3] or ""


def greek_name(letter: str) -> str | None:
    """As LaTeX spells it: `lambda`, `Gamma`."""
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if greek is None:
        return None
    name = greek[2].lower().replace("lamda", "lambda")
    return name.capitalize() if greek[1] == "CAPITAL" else name


def symbol_text(name: str) -> str:
    """For places that show plain text only."""
    letter, subscript = split_symbol(name)
    if all(character in _SUBSCRIPTS for character in subscript):
        return letter + "".join(_SUBSCRIPTS[character] for character in subscript)
    return f"{letter}_{subscript}"


def symbol_html(name: str) -> str:
    letter, subscript = map(html.escape, split_symbol(name))
    return f"{letter}<sub>{subscript}</sub>" if subscript else letter
