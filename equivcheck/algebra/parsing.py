"""The grammar of an entry, read by recursive descent and worked out on the way::

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed | power}        a factor set beside another multiplies it
    signed  = {"+" | "-"} power
    power   = atom [("^" | "**") signed]
    atom    = number | name | function "(" sum ")" | "(" sum ")"

``Parser`` is also the base of the front ends for scripts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from typing import Any, NamedTuple

from flint import fmpq

from ..errors import EntryError
from .arithmetic import MAX_NESTING, Arithmetic, LimitError, Scalar, simplest_within
from .fields import Rational, exact, parameter, parameters_in, s
from .fields.constants import FUNCTIONS as FUNCTIONS
from .fields.constants import PI, apply_function
from .fields.tower import source_text as source_text

NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?"
NAME = r"[^\W\d]\w*"
VARIABLES = ("s", "z")

_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<name>{NAME})|(?P<sign>\*\*|\S)")
_PLAIN = re.compile(r"(-?[0-9]{1,300})(?:/([1-9][0-9]{0,300})|\.([0-9]{1,300}))?")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_LOOKALIKES = (
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
    | dict(zip(_SUPERSCRIPTS, "0123456789+-"))
    | dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad", "")
    | {"…": "..."}
)

_FUNCTION_COST = 2**16  # bits of the allowance
_NOT_FINITE = ("nan", "na", "inf", "infinity", "oo", "zoo", "null", "none", "missing", "undefined")
_IMAGINARY = ("i", "j", "im", "ⅈ")
_COEFFICIENT = re.compile(r"(?:[^\W\d]|[KkT][a-z])(?:_\w+|[0-9]*)")  # a name that may stand before a bracket


class Token(NamedTuple):
    kind: str  # number, name, sign, string or end
    text: str
    spaced: bool = False  # whether white space comes before it
    line: int = 1


def respelt(text: str, spellings: Mapping[str, str]) -> str:
    """``text`` with these characters replaced. On a long text, ``str.translate`` takes ten times as long."""
    for character in spellings.keys() & set(text):
        text = text.replace(character, spellings[character])
    return text


def plain_spelling(text: str) -> str:
    """``text`` with typographic signs (a Unicode minus, ×, a superscript) spelt as on a keyboard."""
    if text.isascii():
        return text
    if any(digit in text for digit in _SUPERSCRIPTS):
        text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text)
    return respelt(text, _LOOKALIKES)


def quoted(text: str) -> str:
    """A piece of the user's text, short and on one line, for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


class Context(Arithmetic):
    """What the entries of one model share: the values of symbols, the variable and the allowance of work.

    With a ``tolerance``, each decimal becomes the simplest fraction that close to it.
    """

    def __init__(self, values: Mapping[str, Scalar] | None = None, tolerance: fmpq | None = None) -> None:
        super().__init__()
        self.values = dict(values or {})
        self.tolerance = tolerance
        self.variable: str | None = None
        self.used: set[str] = set()  # the names in ``values`` that the input has asked for

    def number(self, text: str) -> fmpq:
        mantissa, _, exponent = text.lower().replace("d", "e").partition("e")
        value = self.decimal(mantissa, exponent)
        if self.tolerance and value.q != 1:
            self.spend(min(value.height_bits(), self.tolerance.height_bits()) * value.height_bits() // 8)
            return Rational(simplest_within(value, self.tolerance))
        return value

    def symbol(self, name: str) -> Scalar:
        if name in self.values:
            self.used.add(name)
            return exact(self.values[name])
        if name not in VARIABLES:
            return _unfilled(name)
        if self.variable not in (None, name):
            raise EntryError("both s and z appear; use one as the variable, and fill the other with --set")
        self.variable = name
        return s

    def function(self, name: str, x: Scalar) -> Scalar:
        if (x := exact(x)).level > 0:
            kind = "a delay, which is not" if name == "exp" else "not"
            raise EntryError(
                f"{name}(...) of the variable is {kind} a rational function; approximate it by one"
            )
        self.spend(_FUNCTION_COST)
        with self.counting_steps():
            return apply_function(name, x)


def _unfilled(name: str) -> Scalar:
    """What a name without a value stands for."""
    if name.lower() in _NOT_FINITE:
        raise EntryError(f"{name} is not a finite number")
    if name in _IMAGINARY:
        raise EntryError(_complex(name))
    if name in FUNCTIONS:
        raise EntryError(f"{name} is a function; put its argument in brackets")
    if len(name) > 60:
        raise LimitError(f"the name {quoted(name)} is over the limit of 60 characters")
    return (
        PI
        if name in ("pi", "π", "Pi")
        else apply_function("exp", Rational(1))
        if name == "ℯ"
        else parameter(name)
    )


def _complex(name: str) -> str:
    return (
        f"{name} is the imaginary unit, and complex entries are not supported; "
        f"if it is a parameter, rename it, or give it a value with --set {name}=VALUE"
    )


class Parser:
    """Works out the expression at the head of ``tokens``, the last of which is of kind ``end``."""

    products: tuple[str, ...] = ("*", "/")
    powers: tuple[str, ...] = ("^", "**")

    def __init__(self, tokens: Sequence[Token], context: Context) -> None:
        self.tokens, self.context = tokens, context
        self.position = self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self) -> Token:
        token = self.tokens[self.position]
        self.position += token.kind != "end"
        return token

    def expect(self, text: str) -> None:
        if self.next.text != text:
            raise EntryError(f"a closing {text} is missing") if self.next.kind == "end" else self.unexpected()
        self.take()

    def unexpected(self) -> EntryError:
        token = self.next
        if token.kind == "end":
            return EntryError("the expression ends too soon" if self.position else "the entry is empty")
        before = self.tokens[self.position - 1]
        if token.text == "," and before.kind == self.tokens[self.position + 1].kind == "number":
            number = quoted(f"{before.text},{self.tokens[self.position + 1].text}")
            return EntryError(f"{number} has a decimal comma or a thousands separator; write as in 1234.5")
        if token.kind == "number" and self.position and before.kind in ("number", "name"):
            return EntryError(f"no operator stands between {quoted(before.text)} and {quoted(token.text)}")
        return EntryError(f"unexpected {quoted(token.text)}")

    @contextmanager
    def nested(self) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"brackets and powers are nested beyond the limit of {MAX_NESTING} levels")
        yield
        self.depth -= 1

    def continues(self, signs: tuple[str, ...]) -> bool:
        """Whether one of these binary operators comes next."""
        return self.next.text in signs

    def beside(self) -> bool:
        """Whether a factor comes next with no sign before it, as in 2s or (s + 1)(s + 2)."""
        return self.next.kind == "name" or self.next.text == "("

    def apply(self, sign: str, a: Any, b: Any) -> Any:
        return self.context.apply(sign, a, b)

    def negative(self, value: Any) -> Any:
        return -value

    def whole(self) -> Any:
        """The value of all the tokens."""
        value = self.expression()
        if self.next.kind != "end":
            raise self.unexpected()
        return value

    def expression(self) -> Any:
        return self.sum()

    def sum(self) -> Any:
        value = self.product()
        while self.continues(("+", "-")):
            value = self.apply(self.take().text, value, self.product())
        return value

    def product(self) -> Any:
        value, sign = self.signed(), "*"
        while True:
            if self.continues(self.products):
                sign = self.take().text
            elif not self.beside():
                return value
            elif "/" in sign:
                raise EntryError("a/bc can mean (a/b)*c or a/(b*c); add brackets or a * to say which")
            value = self.apply(sign, value, self.signed())

    def negates(self) -> bool:
        """Take any leading signs, and say whether they make a minus."""
        minus = False
        while self.next.text in ("+", "-"):
            minus ^= self.take().text == "-"
        return minus

    def signed(self) -> Any:
        return self.negative(self.power()) if self.negates() else self.power()

    def power(self) -> Any:
        base = self.atom()
        if not self.continues(self.powers):
            return base
        sign = self.take().text.replace("**", "^")
        with self.nested():
            return self.apply(sign, base, self.signed())

    def atom(self) -> Any:
        if self.next.kind == "number":
            return self.context.number(self.take().text)
        if self.next.kind == "name":
            return self.named(self.take().text)
        if self.next.text != "(":
            raise self.unexpected()
        self.take()
        with self.nested():
            value = self.expression()
        self.expect(")")
        return value

    def named(self, name: str) -> Any:
        if name in FUNCTIONS and self.next.text == "(":
            return self.context.function(name, self.atom())
        if self.next.text == "(" and name not in self.context.values and not self._multiplies(name):
            raise EntryError(f"{quoted(name)} is not a known function; if it is a factor, write * after it")
        return self.context.symbol(name)

    def _multiplies(self, name: str) -> bool:
        """Whether a name before a bracket is a factor, as in K(s + 1), and no function, as in G(s)."""
        inside = [token.text for token in self.tokens[self.position + 1 : self.position + 3]]
        is_call = inside[1:] == [")"] and name not in VARIABLES
        return name in ("pi", "π") or (bool(_COEFFICIENT.fullmatch(name)) and not is_call)


def _tokens(text: str) -> Iterator[Token]:
    """They stop where the brackets get so deep that the parser is sure to refuse them."""
    depth = 0
    for match in _TOKEN.finditer(plain_spelling(text)):
        yield Token(str(match.lastgroup), match[0])
        depth += (match[0] == "(") - (match[0] == ")")
        if depth > MAX_NESTING:
            return


def parse_entry(text: str, context: Context | None = None) -> Scalar:
    """The exact value of ``text``, as a number, a polynomial or a rational function.

    >>> print(parse_entry("-1.5e-3"), parse_entry("(2s + 2)/(s + 1)**2"), parse_entry("2k/sqrt(4)"), sep="; ")
    -3/2000; 2/(s + 1); k
    """
    plain = _PLAIN.fullmatch(text)
    if plain and not (plain[3] and context and context.tolerance):
        whole, denominator, fraction = plain.groups("")
        return Rational(int(whole + fraction), int(denominator or 10 ** len(fraction)))
    context = context or Context()
    context.allow_for(len(text))
    if text.strip().lower() in ("n/a", "n/d", "n.a."):
        raise EntryError(f"{text.strip()} is not a finite number")
    value = Parser([*_tokens(text), Token("end", "")], context).whole()
    # I is the usual name of an inertia, but a + b*I is how SymPy writes a complex number.
    if parameters_in([value]) == ("I",) and re.search(r"(?:^|[-+]|[0-9.)]\s*\*?)\s*I\b", text):
        raise EntryError(_complex("I"))
    return value


def parse_with(text: str, values: Mapping[str, Scalar], context: Context) -> Scalar:
    """The value of text that we wrote ourselves, with ``values`` in place of those of ``context``."""
    inner = copy(context)
    inner.values, inner.used, inner.variable, inner.tolerance = dict(values), set(), None, None
    return Parser([*_tokens(text), Token("end", "")], inner).whole()


exact.register(str, parse_entry)
