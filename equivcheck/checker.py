"""Re-check a certificate written by `equivcheck compare --certificate`.

    python checker.py CERTIFICATE

This file needs only Python's standard library and shares no code with the solver. It trusts nothing in the
certificate: it multiplies matrices, finds ranks by elimination, and compares, all in exact arithmetic.
Exit status: 0 valid; 1 invalid, or no proof is included; 2 not readable as a certificate.
"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import compress
from math import gcd, lcm
from operator import add, matmul, mul
from typing import Any

Polynomial = dict[int, Fraction]  # power of s -> nonzero coefficient
Quotient = tuple[Polynomial, Polynomial]
Rows = list[list[int]]
Fields = dict[str, Any]  # a JSON object

ONE: Polynomial = {0: Fraction(1)}
PRIME = 2**61 - 1
LIMIT = 10**6  # on degrees and declared sizes, so that a few characters cannot stand for a vast value
POWER_LIMIT = 3000  # likewise, on the bits and degrees in a power of anything but s
MISFIT = "the sizes of the matrices do not fit"
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?"


class Malformed(Exception):
    """The file cannot be read as a certificate."""


class Invalid(Exception):
    """The certificate does not prove what it claims."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Invalid(failure)


def plus(p: Polynomial, q: Polynomial) -> Polynomial:
    return {k: c for k in p.keys() | q.keys() if (c := p.get(k, 0) + q.get(k, Fraction(0)))}


def times(p: Polynomial, q: Polynomial) -> Polynomial:
    product: Polynomial = {}
    for i, a in p.items():
        for j, b in q.items():
            product[i + j] = product.get(i + j, 0) + a * b
    return {k: c for k, c in product.items() if c}


@lru_cache(maxsize=1000)
def parse(text: str) -> Quotient:
    """An entry such as "(s^2 - 1/3)/(s + 2)" as (numerator, denominator), by recursive descent."""
    tokens = ["end", *reversed(re.findall(NUMBER + r"|\S", text.replace("**", "^")))]
    unreadable = Malformed(f"the entry {text[:40]!a} is unreadable or too large")

    def terms() -> Quotient:
        num, den = factors()
        while tokens[-1] in ("+", "-"):  # the sign is read as part of the next factor
            n, d = factors()
            num, den = (plus(num, n), d) if d == den else (plus(times(num, d), times(n, den)), times(den, d))
        return num, den

    def factors() -> Quotient:
        num, den = power()
        while tokens[-1] in ("*", "/", "(", "s", "z"):
            operator = tokens.pop() if tokens[-1] in ("*", "/") else "*"
            n, d = power()[:: -1 if operator == "/" else 1]
            if not d:
                raise unreadable
            num, den = times(num, n), times(den, d)
        return (times(num, {0: 1 / den[0]}), ONE) if set(den) == {0} else (num, den)

    def power() -> Quotient:
        token = tokens.pop()
        if token in ("+", "-"):
            num, den = power()
            return times(num, {0: Fraction(token + "1")}), den
        if token in ("s", "z"):
            base = {1: Fraction(1)}, ONE
        elif re.fullmatch(NUMBER, token):
            base = plus({0: Fraction(Decimal(token))}, {}), ONE
        elif token != "(" or not (base := terms()) or tokens.pop() != ")":
            raise unreadable
        if tokens[-1] != "^":
            return base
        exponent = int(tokens[-2]) if re.fullmatch("[0-9]{1,7}", tokens[-2]) else LIMIT + 1
        del tokens[-2:]
        if token in ("s", "z") and exponent <= LIMIT:
            return {exponent: Fraction(1)}, ONE
        size = sum(k + (c.numerator * c.denominator).bit_length() for p in base for k, c in p.items())
        if exponent * size > POWER_LIMIT:
            raise unreadable
        return reduce(times, [base[0]] * exponent, ONE), reduce(times, [base[1]] * exponent, ONE)

    num, den = terms()
    if tokens != ["end"] or max(num | den) > LIMIT:
        raise unreadable
    return num, den


class Matrix:
    """A polynomial matrix: the sum of layers[k] s^k / den, for nonzero integer matrices layers[k]."""

    def __init__(self, nrows: int, ncols: int, layers: dict[int, Rows] | None = None, den: int = 1) -> None:
        self.nrows, self.ncols, self.shape, self.den = nrows, ncols, (nrows, ncols), den
        self.layers = {k: rows for k, rows in (layers or {}).items() if any(map(any, rows))}
        self.degree = max(self.layers, default=-1)

    @classmethod
    def of(cls, entries: list[list[Polynomial]], ncols: int) -> Matrix:
        den = lcm(*{c.denominator for row in entries for p in row for c in p.values()})
        powers = {k for row in entries for p in row for k in p}
        layers = {k: [[int(p[k] * den) if k in p else 0 for p in row] for row in entries] for k in powers}
        return cls(len(entries), ncols, layers, den)

    def entry(self, i: int, j: int) -> Polynomial:
        return {k: Fraction(rows[i][j], self.den) for k, rows in self.layers.items() if rows[i][j]}

    def layer(self, k: int, factor: int = 1) -> Rows:
        rows = self.layers.get(k) or [[0] * self.ncols] * self.nrows
        return rows if factor == 1 else [[x * factor for x in row] for row in rows]

    def at(self, x: int) -> Matrix:
        """The value at s = x."""
        terms = (Matrix(*self.shape, {0: self.layer(k, x**k)}, self.den) for k in self.layers)
        return sum(terms, Matrix(*self.shape))

    def coefficient(self, k: int) -> Matrix:
        return Matrix(*self.shape, {0: self.layer(k)}, self.den)

    def split(self, i: int) -> tuple[Matrix, Matrix]:
        """The first i rows, and the others."""
        require(i <= self.nrows, MISFIT)
        top, rest = ({k: M[part] for k, M in self.layers.items()} for part in (slice(i), slice(i, None)))
        return Matrix(i, self.ncols, top, self.den), Matrix(self.nrows - i, self.ncols, rest, self.den)

    def trace(self) -> Fraction:
        return Fraction(sum(row[i] for i, row in enumerate(self.layer(0))), self.den)

    def times_s(self, power: int = 1) -> Matrix:
        return Matrix(*self.shape, {k + power: rows for k, rows in self.layers.items()}, self.den)

    @property
    def T(self) -> Matrix:
        layers = {k: list(map(list, zip(*rows))) for k, rows in self.layers.items()}
        return Matrix(self.ncols, self.nrows, layers, self.den)

    def __neg__(self) -> Matrix:
        return Matrix(*self.shape, {k: self.layer(k, -1) for k in self.layers}, self.den)

    def __add__(self, other: Matrix) -> Matrix:
        require(self.shape == other.shape, MISFIT)
        den, layers = lcm(self.den, other.den), {}
        for k in self.layers.keys() | other.layers.keys():
            pairs = zip(self.layer(k, den // self.den), other.layer(k, den // other.den))
            layers[k] = [[x + y for x, y in zip(*pair)] for pair in pairs]
        return Matrix(*self.shape, layers, den)

    def __matmul__(self, other: Matrix) -> Matrix:
        require(self.ncols == other.nrows, MISFIT)
        layers: dict[int, Rows] = {}
        for i, rows in self.layers.items():
            for j, others in other.layers.items():
                sums = layers.setdefault(i + j, [[0] * other.ncols] * self.nrows)
                for k, row in enumerate(rows):
                    if nonzero := list(compress(row, row)):
                        columns = zip(*compress(others, row))
                        sums[k] = [sum(map(mul, nonzero, column), x) for column, x in zip(columns, sums[k])]
        return Matrix(self.nrows, other.ncols, layers, self.den * other.den)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and self.shape == other.shape and not (self + -other).layers


def identity(n: int, factor: Polynomial = ONE) -> Matrix:
    return Matrix.of([[factor if i == j else {} for j in range(n)] for i in range(n)], n)


def stack(*blocks: Matrix) -> Matrix:
    """The blocks, one above another."""
    require(len({M.ncols for M in blocks}) == 1, MISFIT)
    den, powers = lcm(*(M.den for M in blocks)), {k for M in blocks for k in M.layers}
    layers = {k: [row for M in blocks for row in M.layer(k, den // M.den)] for k in powers}
    return Matrix(sum(M.nrows for M in blocks), blocks[0].ncols, layers, den)


def beside(*blocks: Matrix) -> Matrix:
    return stack(*(M.T for M in blocks)).T


def kron(F: Matrix, M: Matrix) -> Matrix:
    """The block matrix whose block (i, j) is F[i, j] M, for constant F and M."""
    rows = [[x * y for x in left for y in right] for left in F.layer(0) for right in M.layer(0)]
    return Matrix(F.nrows * M.nrows, F.ncols * M.ncols, {0: rows}, F.den * M.den)


def substitute(A: Matrix, V: Matrix) -> Matrix:
    """The sum of A^k V_k over the coefficients V_k of V(s)."""
    require(V.degree <= A.nrows, "a polynomial in A has a degree above the number of states")
    total = Matrix(*V.shape)
    for k in range(V.degree, -1, -1):
        total = A @ total + V.coefficient(k)
    return total


def rank(rows: Rows, modulus: int = 0) -> int:
    """The rank, by elimination. Modulo a prime it is found faster, and is never more than the true rank."""

    def reduced(row: list[int]) -> list[int]:
        divisor = 1 if modulus else gcd(*row) or 1
        return [x % modulus if modulus else x // divisor for x in row]

    rows, found = list(map(reduced, rows)), 0
    while rows:
        pivot = rows.pop()
        if (j := next((j for j, x in enumerate(pivot) if x), None)) is not None:
            found += 1
            rows = [reduced([pivot[j] * x - r[j] * y for x, y in zip(r, pivot)]) if r[j] else r for r in rows]
    return found


def rank_reaches(rows: Rows, wanted: int) -> bool:
    return rank(rows, PRIME) >= wanted or rank(rows) >= wanted


def whole(source: Fields, name: str, limit: int = LIMIT) -> int:
    if type(value := source.get(name, 0)) is not int or not 0 <= value <= limit:
        raise Malformed(f"the number given for {name} must be whole, from 0 to {limit}")
    return value


def quotients(source: Fields, name: str) -> list[list[Quotient]]:
    require(name in source, f"the matrix {name} is missing")
    rows = source[name]
    if type(rows) is not list or not all(type(row) is list and len(row) == len(rows[0]) for row in rows):
        raise Malformed(f"{name} must be a list of rows of one length")
    return [[parse(str(x)) for x in row] for row in rows]


def read(source: Fields, name: str, ncols: int = 0, constant: bool = False) -> Matrix:
    """The polynomial matrix of that name. ``ncols`` is its width if it has no rows to show one."""
    rows = quotients(source, name)
    require(all(den == ONE for row in rows for _, den in row), f"{name} is not polynomial")
    M = Matrix.of([[num for num, _ in row] for row in rows], len(rows[0]) if rows else ncols)
    require(M.degree <= 0 or not constant, f"{name} is not constant")
    return M


def read_scalar(source: Fields, name: str) -> Polynomial:
    require((M := read(source, name)).shape == (1, 1), f"{name} must be one polynomial")
    return M.entry(0, 0)


KINDS = {
    "state space": ["A", "A B", "A C", "A B C", "A B C D"],
    "descriptor": ["A E", "A B E", "A C E", "A B C E", "A B C D E"],
    "right fraction": ["D N"],
    "left fraction": ["DL NL"],
    "system matrix": ["T U V W"],
    "transfer matrix": ["G"],
    "polynomial matrix": ["P"],
}


class Model:
    """A model. Where it has a system matrix P = [T U; -V W], its transfer matrix is V T^-1 U + W."""

    def __init__(self, kind: str, given: dict[str, Matrix], G: list[list[Quotient]] | None = None) -> None:
        self.kind, self.matrices, self.G = kind, given, G or []
        if kind == "transfer matrix":
            self.W = given["W"]
            return
        if kind == "polynomial matrix":
            self.T = given["P"]  # so that T is the pencil of whatever has one
            return
        if "A" in given:
            self.A, n = given["A"], given["A"].nrows
            self.B, self.C = given.setdefault("B", Matrix(n, 0)), given.setdefault("C", Matrix(0, n))
            T, U, V = given.setdefault("E", identity(n)).times_s() + -self.A, self.B, self.C
            W = given.setdefault("D", Matrix(V.nrows, U.ncols))
        elif kind == "right fraction":
            T, U, V, W = given["D"], identity(given["D"].nrows), given["N"], Matrix(*given["N"].shape)
        elif kind == "left fraction":
            T, U, V, W = given["DL"], given["NL"], identity(given["DL"].nrows), Matrix(*given["NL"].shape)
        else:
            T, U, V, W = (given[key] for key in "TUVW")
        require(T.nrows == T.ncols == V.ncols, MISFIT)
        self.T, self.U, self.V, self.W, self.P = T, U, V, W, stack(beside(T, U), beside(-V, W))

    def validate(self, relation: str, point: int) -> None:
        """The relation must apply. Only rse is defined for a system whose T is singular for every s."""
        require(self.kind in RELATIONS[relation][0], f"{relation} does not apply to these kinds of model")
        require(relation != "strict" or self.T.degree <= 1, "a pencil has degree at most 1")
        if self.kind in SYSTEMS and self.kind != "state space" and relation != "rse":
            r = self.T.nrows
            points = point, *range(min(r * self.T.degree, 1000) + 1)  # more than det T has zeros
            regular = any(rank_reaches(self.T.at(x).layer(0), r) for x in points)
            require(regular, f"det T is not shown to be nonzero, so this {self.kind} defines no system")


def read_model(source: Any) -> Model:
    keys = sorted(set(source) - {"columns", "sample_time"}) if type(source) is dict else []
    kind = next((kind for kind, forms in KINDS.items() if keys in map(str.split, forms)), "")
    if not kind or type(widths := source.get("columns", {})) is not dict:
        raise Malformed("a model must hold the matrices of one kind of model, and nothing else")
    if kind == "transfer matrix":
        G = quotients(source, "G")
        return Model(kind, {"W": Matrix(len(G), len(G[0]) if G else whole(widths, "G"))}, G)
    return Model(kind, {key: read(source, key, whole(widths, key), "A" in keys) for key in keys})


def time_base(source: Fields) -> str | Fraction:
    if "sample_time" not in source:
        return "continuous"
    if source["sample_time"] == "unspecified":
        return "unspecified"
    num, den = parse(str(source["sample_time"]))
    require(den == ONE and set(num) == {0} and num[0] > 0, "a sample time must be a positive number")
    return num[0]


# Proofs of equivalence. Each function raises Invalid, or returns what it has verified.
EQUATIONS = {
    "similarity": "A2 S = S A1, B2 = S B1, C2 S = C1, D2 = D1",
    "feedback": "A2 S = S A1 + S B1 F, B2 = S B1 G",
    "rse": "E2 = P E1 Q, A2 = P A1 Q, B2 = P B1, C2 = C1 Q, D2 = D1",
    "strict": "P2 = L P1 R",
    "unimodular": "P2 = P1 U",
}


def equations(a: Model, b: Model, witness: Fields, evidence: Fields, relation: str) -> str:
    """The equations are multiplied out as they are written above. Every matrix but F must have an inverse."""
    constant, invertible = relation != "unimodular", sorted(set(witness) - {"F"})
    named = {f"{name}{i}": M for i, model in enumerate((a, b), 1) for name, M in model.matrices.items()}
    named |= {name: read(witness, name, a.A.nrows if name == "F" else 0, constant) for name in witness}
    for name in invertible:
        M, inverse = named[name], read(evidence, f"{name}_inverse", 0, constant)
        require(M.nrows == M.ncols and M @ inverse == identity(M.nrows), f"{name} {name}_inverse is not I")

    def value(side: str) -> Matrix:
        return reduce(add, (reduce(matmul, (named[x] for x in term.split())) for term in side.split("+")))

    text = "N2 = N1 U, D2 = D1 U" if a.kind == "right fraction" else EQUATIONS[relation]
    for equation in text.split(", "):
        left, right = map(value, equation.split("="))
        require(left == right, f"{equation} does not hold")
    return f"{text}, with {' and '.join(invertible)} {'invertible' if constant else 'unimodular'}"


def fse(a: Model, b: Model, witness: Fields, evidence: Fields, relation: str) -> str:
    """Full system equivalence: conditions (2.4) of Karampetakis and Vardulakis (1993).

    A polynomial right inverse of [F P] rules out finite zeros, and a proper one zeros at infinity. If
    F - P K is proper for some proper K, then [F P] has the poles of P and so its McMillan degree.
    """
    require(a.W.shape == b.W.shape, "the numbers of inputs or outputs differ")
    (p, m), r1, r2 = a.W.shape, a.T.nrows, b.T.nrows
    M, N, X, Y = (read(witness, name, m if name == "Y" else r1) for name in "MNXY")
    require(M.shape == N.shape == (r2, r1), MISFIT)
    L = stack(beside(M, Matrix(r2, p)), beside(X, identity(p)))
    R = stack(beside(N, Y), beside(Matrix(m, r1), identity(m)))
    equation = "[M 0; X I] P1 = P2 [N Y; 0 I]"
    require(L @ a.P == b.P @ R, f"{equation} does not hold")
    for side, F, P in (("left", L, b.P), ("right", -R.T, a.P.T)):
        wide, I, q, name = beside(F, P), identity(P.nrows), max(P.degree, 0), f"the {side} compound matrix"
        require(wide @ read(evidence, f"{side}_bezout") == I, f"{name} may have a finite zero")
        Z, K = read(evidence, f"{side}_at_infinity"), read(evidence, f"{side}_poles", F.ncols)  # over s^q
        error, rest = wide @ Z + -I.times_s(q), P @ K + -F.times_s(q)
        require(Z.degree <= q and error.degree < q, f"{name} may have a zero at infinity")
        require(K.degree <= q and rest.degree <= q, f"{name} may raise the McMillan degree")
    return f"{equation}; neither compound matrix has a finite or infinite zero, or a higher McMillan degree"


def transfer_entries(model: Model, evidence: Fields, number: int) -> list[list[Quotient]]:
    """If T X = U d with d and det T nonzero, the transfer matrix is (V X + W d) / d."""
    if model.kind == "transfer matrix":
        return model.G
    (p, m), d = model.W.shape, read_scalar(evidence, f"d{number}")
    X, dI = read(evidence, f"X{number}", m), identity(m, d)
    require(d and model.U @ dI == model.T @ X, f"X{number} / d{number} is not T^-1 U of model {number}")
    N = model.V @ X + model.W @ dI
    return [[(N.entry(i, j), d) for j in range(m)] for i in range(p)]


def transfer_difference(a: Model, b: Model, evidence: Fields) -> str:
    """Where the transfer matrices differ; nothing if they are equal."""
    if a.W.shape != b.W.shape:
        return "the numbers of inputs or outputs differ"
    if a.kind == b.kind == "state space":
        # The difference has a realisation of order n1 + n2, so by Cayley-Hamilton these powers settle it.
        V1, V2 = a.B, b.B
        for k in range(a.A.nrows + b.A.nrows):
            if a.C @ V1 != b.C @ V2:
                return f"the Markov parameter C A^{k} B differs"
            V1, V2 = a.A @ V1, b.A @ V2
        return "D differs" if a.W != b.W else ""
    for i, rows in enumerate(zip(transfer_entries(a, evidence, 1), transfer_entries(b, evidence, 2)), 1):
        for j, ((n1, d1), (n2, d2)) in enumerate(zip(*rows), 1):
            if times(n1, d2) != times(n2, d1):
                return f"the transfer matrices differ at ({i}, {j})"
    return ""


def transfer(a: Model, b: Model, witness: Fields, evidence: Fields, relation: str) -> str:
    """An S that carries the states of one model to those of the other spares the Markov parameters."""
    if "S" in evidence and a.kind == b.kind == "state space":
        S = read(evidence, "S", a.A.nrows, constant=True)
        require(S @ a.P.split(S.ncols)[0] == beside(b.T @ S, b.B), "S does not map states to states")
        require(b.C @ S == a.C and a.W == b.W, "the outputs differ")
    else:
        require(not (difference := transfer_difference(a, b, evidence)), difference)
    return "the transfer matrices are equal"


# Proofs of inequivalence. RELATIONS says which of them refute which relation.
def by_sizes(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    if a.kind == "polynomial matrix":
        require(a.T.shape != b.T.shape, "the sizes agree")
        return "the sizes differ"
    if relation in ("similarity", "feedback", "rse") and a.B.shape != b.B.shape:
        return "the numbers of states or inputs differ"
    require(relation != "feedback" and a.W.shape != b.W.shape, "the sizes agree")
    return "the numbers of inputs or outputs differ"


def by_blocks(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """For any pencil F, the rank of F_0 (x) T_0 + F_1 (x) T_1 is the same for T and for L T R.

    The two block matrices differ by the invertible factors I (x) L and I (x) R.
    """
    F = read(evidence, "F")
    first, second = (
        kron(F.coefficient(0), T.coefficient(0)) + kron(F.coefficient(1), T.coefficient(1))
        for T in (a.T, b.T)
    )
    return f"a block matrix of the pencil's coefficients {gap(first, second, evidence)}"


def gap(first: Matrix, second: Matrix, evidence: Fields) -> str:
    """Independent rows that annihilate the first matrix bound its rank; the second must pass the bound."""
    require(first.shape == second.shape, MISFIT)
    K = read(evidence, "kernel", first.nrows, constant=True)
    require(rank_reaches(K.layer(0), K.nrows) and not (K @ first).layers, "the left kernel is not one")
    require(rank_reaches(second.layer(0), first.nrows - K.nrows + 1), "the ranks are not shown to differ")
    return f"has rank at most {first.nrows - K.nrows} in one model and more in the other"


def by_multipliers(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """With R = Q^-1, rse is linear: P E1 = E2 R, P A1 = A2 R, P B1 = B2, C1 = C2 R and D1 = D2.

    Multiply each by its Y and add the traces. If P and R drop out, what is left must be zero.
    """
    (p, m), n = a.W.shape, a.A.nrows
    YE, YA, YB, YC, YD = (read(evidence, f"Y{x}", k, True) for x, k in zip("EABCD", (n, n, n, p, p)))
    require((YB.shape, YC.shape, YD.shape) == ((m, n), (n, p), (m, p)), MISFIT)
    require(not (a.matrices["E"] @ YE + a.A @ YA + a.B @ YB).layers, "the multipliers do not eliminate P")
    require(not (YE @ b.matrices["E"] + YA @ b.A + YC @ b.C).layers, "the multipliers do not eliminate Q")
    left = (YC @ a.C).trace() + (YD @ a.W).trace()
    require(left != (YB @ b.B).trace() + (YD @ b.W).trace(), "the multipliers give no contradiction")
    return "the linear equations for P and Q^-1 are inconsistent"


def by_divisor(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """If d divides the row y P1, it divides y P1 U. Division with remainder shows that y P2 is not that."""
    P1, P2 = (x.T if x.kind == "polynomial matrix" else stack(x.V, x.T) for x in (a, b))
    y, d, q1, q2 = (read(evidence, name) for name in ("y", "d", "q1", "q2"))
    require(d.shape == (1, 1) and y @ P1 == d @ q1, "d does not divide y P1")
    rest = y @ P2 + -d @ q2
    require(rest.layers and (rest.degree < d.degree or not d.layers), "y P2 leaves no remainder")
    return "a column of one matrix is no polynomial combination of the columns of the other"


def by_shift(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """In the variable w = 1/(s - x) each model is a state-space model, and equivalent ones are similar."""
    x, parts, then = whole(evidence, "point"), evidence.get("models"), evidence.get("then")
    require(type(parts) is list and list(map(type, [*parts, then])) == [dict] * 3, "the shift is incomplete")
    assert isinstance(parts, list) and isinstance(then, dict)
    first, second = (shifted(model, x, part, relation) for model, part in zip((a, b), parts))
    return f"as state-space models in 1/(s - {x}), {refute(first, second, then, 'similarity')}"


def shifted(model: Model, x: int, evidence: Fields, relation: str) -> Model:
    """Under rse and strict, the model (T(x)^-1 E, T(x)^-1 B, C, D), which Q^-1 transforms as a similarity.

    Under fse, first write P = P(x) + C (wI - J)^-1 B with the fewest states, as many as the rank of the
    Hankel matrix of P_1, P_2, ..., and then eliminate the pseudostate. docs/equivalence.md proves that fse
    changes the result only by a similarity.
    """
    T, r = model.T, model.T.nrows
    inverse = read(evidence, "inverse", constant=True)
    require(T.ncols == r and inverse @ T.at(x) == identity(r), "T(x) has not the inverse given")
    if relation != "fse":
        signals = {"B": inverse @ model.B, "C": model.C, "D": model.W} if relation == "rse" else {}
        return Model("state space", {"A": inverse @ T.coefficient(1), **signals})
    P, q = model.P, model.P.degree
    J, B, X = read(evidence, "J", 0, True), read(evidence, "B", P.ncols, True), read(evidence, "X", P.ncols)
    C, f = read(evidence, "C", J.nrows, True), J.nrows
    require(
        identity(f, plus({1: Fraction(1)}, {0: Fraction(-x)})) @ (J @ X + B) == X, "X is not (wI - J)^-1 B"
    )
    require(P.at(x) + C @ X == P, "J, B and C do not realise P")
    terms = [P.layer(k) for k in range(2 * q)]
    hankel = [[y for M in terms[i + 1 : i + 1 + q] for y in M[k]] for i in range(q) for k in range(P.nrows)]
    require(rank_reaches(hankel, f), "J, B and C have more states than P needs")
    (B1, B2), (C1, C2) = (M.T for M in B.T.split(r)), C.split(r)
    rest = stack(beside(J, B2), beside(C2, model.W.at(x)))
    rest += -stack(B1, -model.V.at(x)) @ inverse @ beside(C1, model.U.at(x))
    return Model("state space", dict(zip("ABCD", (M.T for half in rest.split(f) for M in half.T.split(f)))))


def by_transfer(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    require(difference := transfer_difference(a, b, evidence), "the transfer matrices are equal")
    return difference


def by_trace(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    k = whole(evidence, "power", a.A.nrows)
    first, second = (substitute(A, identity(A.nrows).times_s(k)).trace() for A in (a.A, b.A))
    require(first != second, f"the traces of A^{k} agree")
    return f"the traces of A^{k} differ"


def by_rank(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """The rank of [f(A), B, ..., A^(k-1) B] is kept by similarity, and by feedback if f = 0 or k = n."""
    n, f, k = a.A.nrows, read_scalar(evidence, "f"), whole(evidence, "steps", a.A.nrows)
    require(relation == "similarity" or not f or k == n, "feedback does not preserve this rank")
    require(a.B.shape == b.B.shape, MISFIT)
    matrices = []
    for model in (a, b):
        blocks = [substitute(model.A, identity(n, f))]
        for step in range(k):
            blocks.append(model.A @ blocks[-1] if step else model.B)
        matrices.append(beside(*blocks))
    parts = ["f(A)"] * bool(f) + [f"A^j B for j < {k}"] * bool(k)
    return f"[{', '.join(parts)}] {gap(matrices[0], matrices[1], evidence)}"


def by_image(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """If f(A) x = sum A^k B d_k in one model, y = S x satisfies that in the other, with the same C A^k y.

    The multipliers w and z_k combine these linear equations for y into 0 = nonzero.
    """
    x, w, f, d, z = (read(evidence, name, 1, constant=name in "xw") for name in "xwfdz")
    require(x.ncols == w.ncols == 1 and f.shape == (1, 1), "x and w must be columns, and f one polynomial")
    require(substitute(a.A, x @ f) == substitute(a.A, a.B @ d), "x does not satisfy its relation")
    require(not substitute(b.A.T, w @ f + b.C.T @ z).layers, "the multipliers do not eliminate S x")
    remainder = w.T @ substitute(b.A, b.B @ d) + x.T @ substitute(a.A.T, a.C.T @ z)
    require(remainder.layers, "the multipliers give no contradiction")
    return "the linear equations for S are inconsistent"


SYSTEMS = ["state space", "descriptor", "right fraction", "left fraction", "system matrix"]
# For each relation: the kinds of model it relates, its witness, its proof, and the arguments that refute it.
RELATIONS: dict[str, tuple[list[str], str, Callable[..., str], list[Callable[..., str]]]] = {
    "similarity": (["state space"], "S", equations, [by_sizes, by_transfer, by_trace, by_rank, by_image]),
    "feedback": (["state space"], "SFG", equations, [by_sizes, by_rank]),
    "transfer": ([*SYSTEMS, "transfer matrix"], "", transfer, [by_transfer]),
    "rse": (["state space", "descriptor"], "PQ", equations, [by_sizes, by_blocks, by_multipliers, by_shift]),
    "strict": (["polynomial matrix"], "LR", equations, [by_sizes, by_blocks, by_shift]),
    "unimodular": (["polynomial matrix", "right fraction"], "U", equations, [by_sizes, by_divisor]),
    "fse": (SYSTEMS, "MNXY", fse, [by_sizes, by_shift]),
}
FIELDS = {"relation": str, "equivalent": bool, "models": list, "witness": dict, "evidence": dict}


def refute(a: Model, b: Model, evidence: Fields, relation: str) -> str:
    """Between two state-space models, rse and fse are similarity, so its arguments serve for them too."""
    plain = relation in ("rse", "fse") and a.kind == b.kind == "state space"
    for name in ("similarity", relation) if plain else (relation,):
        for argument in RELATIONS[name][3]:
            if argument.__name__ == f"by_{evidence.get('argument')}":
                return argument(*((b, a) if evidence.get("swap") is True else (a, b)), evidence, name)
    raise Invalid(f"the file holds no argument against {relation}, so nothing was checked")


def check(certificate: Any) -> str:
    """What a decoded certificate proves. Raises Invalid or Malformed if it proves nothing."""
    if type(certificate) is not dict or repr(certificate.get("format")) not in ("1", "2"):
        raise Malformed('this is not a certificate with "format": 1 or 2')
    fields = {"witness": {}, "evidence": {}, **certificate}
    del fields["format"]
    if wrong := [name for name in FIELDS | fields if type(fields.get(name)) is not FIELDS.get(name)]:
        raise Malformed(f"the field {wrong[0][:40]!a} is missing, unknown or of the wrong type")
    relation, equivalent, models, witness, evidence = (fields[name] for name in FIELDS)
    if relation not in RELATIONS or len(models) != 2:
        raise Malformed(f"a certificate holds two models and one of the relations {', '.join(RELATIONS)}")
    (_, names, proof, _), (a, b) = RELATIONS[relation], map(read_model, models)
    for model in (a, b):
        model.validate(relation, whole(evidence, "point"))
    require(relation != "unimodular" or a.kind == b.kind, "a polynomial matrix is not a fraction")
    same_time = time_base(models[0]) == time_base(models[1])
    if equivalent:
        require(same_time, "the time bases differ")
        require(set(witness) == set(names), f"the witness must be {', '.join(names) or 'empty'}")
        return f"equivalent under {relation}: {proof(a, b, witness, evidence, relation)}"
    require(not witness, "a no has no witness")
    reason = refute(a, b, evidence, relation) if same_time else "the time bases differ"
    return f"not equivalent under {relation}: {reason}"


def without_repeats(pairs: list[tuple[str, Any]]) -> Fields:
    if len(dict(pairs)) != len(pairs):
        raise Malformed("a key is given twice")
    return dict(pairs)


def main(path: str) -> int:
    """Check the file, print the outcome and return the exit status."""
    try:
        with open(path, encoding="utf-8-sig") as stream:
            proved = check(json.load(stream, parse_float=str, object_pairs_hook=without_repeats))
    except Invalid as failure:
        print("invalid:", failure)
        return 1
    except (Malformed, OSError, ValueError, RecursionError) as error:
        cause = error if isinstance(error, Malformed) else getattr(error, "strerror", f"unreadable: {error}")
        print(f"{path}: {cause}", file=sys.stderr)
        return 2
    print("valid:", proved)
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] in ("-h", "--help"):
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    sys.exit(main(sys.argv[1]))
