"""Examples 1, 5 and 13, recomputed."""

from equivcheck import claim
from equivcheck.algebra import Matrix, PolyMatrix, block_diag, polynomial, vstack
from equivcheck.claims import Check, Finding, all_of, equal, holds, note
from equivcheck.systems import is_structured

from ..vk2018.checks import recomputed
from ..vk2018.notation import Indices, L, S
from .notation import F, F_minus, Form, echelon, plus_one_rule, solved_rse


def replaced(P: PolyMatrix, row: int, column: int, entry: str) -> PolyMatrix:
    """P with one entry changed; rows and columns count from 1."""
    return PolyMatrix.from_function(
        *P.shape, lambda i, j: entry if (i + 1, j + 1) == (row, column) else P[i, j]
    )


# Example 1. Example 13 prints the same pencil and the same C̃ again.
T_OF_1 = PolyMatrix(
    "2*s + 1, 4 + s, -s^2 + 2*s + 3; 2*s - 1*s, 4 + s, 2*s^2 + 2*s;"
    "2, s^2 + 1, 4; s + 3, s - 1, 4; s - 1, s + 2, -2*s + 2"
)
T_OF_1_CORRECTED = replaced(T_OF_1, 2, 1, "2*s - 1")
R = (2, 2, 3)
PENCIL_1 = PolyMatrix("2, 0, 1, s, 4, 0, 0; 3, 1, -1, 1, 4, 0, 0; -1, 1, 2, 1, 2, -2, 0")
C1 = Matrix("1, 2, 4, 1, 3, 2, -1; -1, 2, 4, 1, 0, 2, 2")


@claim(
    "vk2017.ex-1-t",
    where="Example 1",
    finding=Finding("misprint", "Entry (2, 1), printed 2s − 1s, is 2s − 1."),
)
def example_1_basis() -> Check:
    """The printed T is [C̃S; (sK − Λ)S] for the printed realisation."""
    return recomputed(T_OF_1, vstack(C1, PENCIL_1) @ S(R))


@claim("vk2017.ex-1-t.corrected", where="Example 1")
def example_1_basis_corrected() -> Check:
    """With 2s − 1 in entry (2, 1), T is [C̃S; (sK − Λ)S] for the printed realisation."""
    return recomputed(T_OF_1_CORRECTED, vstack(C1, PENCIL_1) @ S(R))


@claim("vk2017.ex-1-indices", where="Example 1", reading="Entry (2, 1) of T, printed 2s − 1s, is 2s − 1.")
def example_1_indices() -> Check:
    """r = (2, 2, 3), by the plus-one rule and as the reachability indices of a minimal realisation."""
    form = Form.of(T_OF_1_CORRECTED)
    return all_of(
        recomputed(R, form.r), recomputed(R, form.system.minimal_realization().reachability_indices())
    )


note(
    "vk2017.ex-1-s-l",
    "In our copy, Sᵀ and L have six columns, though n = 7.",
    where="Example 1",
    reading="The conversion from PDF garbled both. They are the S of (5) and the L of (7) for r = (2, 2, 3).",
)


@claim("vk2017.ex-1-s-l.corrected", where="Example 1", uses=["vk2017.ex-1-indices"])
def example_1_s_and_l_corrected() -> Check:
    """Sᵀ = diag([1, s], [1, s], [1, s, s²]) and L = diag([s, −1], [s, −1], [s, −1, 0; 0, s, −1])."""
    S_T = block_diag(*map(PolyMatrix, ["1, s", "1, s", "1, s, s^2"]))
    chains = block_diag(*map(PolyMatrix, ["s, -1", "s, -1", "s, -1, 0; 0, s, -1"]))
    return all_of(recomputed(S_T, S(R).T), recomputed(chains, L(R)))


@claim("vk2017.ex-1-realisation", where="Example 1", uses=["vk2017.ex-1-t.corrected"])
def example_1_realization() -> Check:
    """The printed sK − Λ and C̃ are those of the corrected T."""
    form = Form.of(T_OF_1_CORRECTED)
    return all_of(recomputed(PENCIL_1, form.pencil), recomputed(C1, form.C))


# Example 5.
T1_OF_5 = PolyMatrix("s + 1, s, -s^2; s, s, 2*s^2; 1, s^2, 1; s, s, s - 2; s - 2, s - 1, -2*s")
T2_OF_5 = PolyMatrix(
    "s + 1, -1/3, -1; s, s^2 - s/3, 0; 1, s/3, s^2 - 1; s, s^2/3 - 2/3, 0; s - 2, s^2/3 - 5*s + 2/3, 1"
)
T2_PRIME = PolyMatrix(
    "s + 1, -1, -1/3; s, 0, s^2 - s/3; 1, s^2 - 1, s/3; s, 0, s^2/3 - 2/3; s - 2, 1, s^2/3 - 5*s + 2/3"
)
U_OF_5 = PolyMatrix("1, s/3 - 1/3, -1; 0, 0, 1; 0, 1/3, 0")
U_PRIME = PolyMatrix("1, -1, s/3 - 1/3; 0, 1, 0; 0, 0, 1/3")


def _has_indices(T: PolyMatrix, r: Indices) -> Check:
    """Examples 5 and 13 both print c = (1, 2, 2), and call columns 1 and 3 nonproper."""
    c, rule = T.column_degrees(), plus_one_rule(T)
    nonproper = tuple(i + 1 for i in range(T.ncols) if rule[i] > c[i])
    return all_of(recomputed((1, 2, 2), c), recomputed((1, 3), nonproper), recomputed(r, rule))


@claim("vk2017.ex-5-indices", where="Example 5")
def example_5_indices() -> Check:
    """T₁ is a minimal basis with c = (1, 2, 2) and r = (2, 2, 3); columns 1 and 3 are nonproper."""
    return all_of(holds(T1_OF_5.is_minimal_basis(), "T₁ is a minimal basis"), _has_indices(T1_OF_5, R))


@claim(
    "vk2017.ex-5-t2",
    where="Example 5",
    finding=Finding("misprint", "Entry (5, 2) of T₂, which is (5, 3) of T′₂, has −5s for −5s/3."),
)
def example_5_products() -> Check:
    """T₂ = T₁U and T′₂ = T₁U′."""
    return all_of(recomputed(T2_OF_5, T1_OF_5 @ U_OF_5), recomputed(T2_PRIME, T1_OF_5 @ U_PRIME))


@claim("vk2017.ex-5-t2.corrected", where="Example 5")
def example_5_products_corrected() -> Check:
    """With s²/3 − 5s/3 + 2/3 in that entry, T₂ = T₁U and T′₂ = T₁U′."""
    entry = "s^2/3 - 5*s/3 + 2/3"
    return all_of(
        recomputed(replaced(T2_OF_5, 5, 2, entry), T1_OF_5 @ U_OF_5),
        recomputed(replaced(T2_PRIME, 5, 3, entry), T1_OF_5 @ U_PRIME),
    )


@claim(
    "vk2017.ex-5-u",
    where="Example 5",
    reading="The closing remark calls D the numerator; it is the denominator.",
)
def example_5_factors() -> Check:
    """T₁U is the echelon basis in Forney's order, and T₁U′ in that of the rᵢ. Only U′ is r-structured."""
    return all_of(
        recomputed(U_OF_5, T1_OF_5.popov_decomposition(pivot="top")[1]),
        recomputed(U_PRIME, T1_OF_5.solve(echelon(T1_OF_5))),
        holds(not is_structured(U_OF_5, R), "U is not r-structured"),
        holds(is_structured(U_PRIME, R), "U′ is r-structured"),
    )


# Example 13.
T1 = PolyMatrix(
    "1 + 2*s, 4 + s, -s^2 + 2*s + 3; -1 + 2*s, 4 + s, 2*s^2 + 2*s;"
    "2, s^2 + 1, 4; s + 3, s - 1, 4; s - 1, s + 2, -2*s + 2"
)
T2 = PolyMatrix(
    "s + 1/2, 7/2, 7/12; s - 1/2, 9/2, s^2 - s/3 + 5/12; 1, s^2, s/3 + 1/2;"
    "s/2 + 3/2, s/2 - 5/2, s^2/6 + s/12 + 1/12; s/2 - 1/2, s/2 + 5/2, s^2/6 - 5*s/4 + 13/12"
)
PENCIL_2 = PolyMatrix(
    "1, 0, 0, s, 1/2, 1/3, 0; 3/2, 1/2, -5/2, 1/2, 1/12, 1/12, 1/6; -1/2, 1/2, 5/2, 1/2, 13/12, -5/4, 1/6"
)
C2 = Matrix("1/2, 1, 7/2, 0, 7/12, 0, 0; -1/2, 1, 9/2, 0, 5/12, -1/3, 1")
U = PolyMatrix("1/2, -1/2, s/6 - 5/12; 0, 1, 0; 0, 0, 1/3")
U_INVERSE = PolyMatrix("2, 1, -s + 5/2; 0, 1, 0; 0, 0, 3")
Q = Matrix(
    "1/2, 0, -1/2, 0, -5/12, 1/6, 0; 0, 1/2, 0, -1/2, 0, -5/12, 1/6; 0, 0, 1, 0, 0, 0, 0;"
    "0, 0, 0, 1, 0, 0, 0; 0, 0, 0, 0, 1/3, 0, 0; 0, 0, 0, 0, 0, 1/3, 0; 0, 0, 0, 0, 0, 0, 1/3"
)
P1 = Matrix("2, 1, 5/2, -1; 0, 1, 0, 0; 0, 0, 3, 0; 0, 0, 0, 3")


@claim("vk2017.ex-13-h", where="Example 13, (35)", reading="The column printed on its own is the third of H.")
def example_13_transfer_matrix() -> Check:
    """The H of (35) is N₁D₁⁻¹."""
    numerators = PolyMatrix(
        "-(9*s^3 - 23*s^2 - 33*s + 35)/2, -(s^5 - 7*s^4 - 2*s^2 + 19*s - 23)/2,"
        "(s^5 + s^4 - 2*s^3 - 2*s^2 + 25*s + 9)/2;"
        "3*(2*s^3 + 7*s^2 + 2*s - 5), s^5 + 2*s^4 - 5*s^3 - 3*s^2 - 14*s + 13,"
        "-(s^5 + 4*s^4 - 2*s^3 + 8*s^2 - 15*s - 4)"
    )
    printed = numerators / polynomial("s^4 + 4*s^3 - 6*s^2 + 18*s - 5")
    return recomputed(printed, T1[:2, :] @ T1[2:, :].inverse())


@claim(
    "vk2017.ex-13-indices",
    where="Example 13",
    finding=Finding("misprint", "r = (2, 2, 3), as the sizes of all the example's matrices confirm."),
)
def example_13_indices() -> Check:
    """c = (1, 2, 2), columns 1 and 3 are nonproper, and r = (2, 3, 3)."""
    return _has_indices(T1, (2, 3, 3))


@claim("vk2017.ex-13-indices.corrected", where="Example 13")
def example_13_indices_corrected() -> Check:
    """c = (1, 2, 2), columns 1 and 3 are nonproper, and r = (2, 2, 3)."""
    return _has_indices(T1, R)


@claim("vk2017.ex-13-u", where="Example 13")
def example_13_factor() -> Check:
    """T₂ = T₁U, and U⁻¹ is as printed."""
    return all_of(recomputed(T2, T1 @ U), recomputed(U_INVERSE, U.unimodular_inverse()))


@claim("vk2017.ex-13-realisations", where="Example 13")
def example_13_realizations() -> Check:
    """sK¹ − Λ¹, C₁, sK² − Λ² and C₂ are those of T₁ and T₂."""
    one, two = Form.of(T1), Form.of(T2)
    printed, computed = (PENCIL_1, C1, PENCIL_2, C2), (one.pencil, one.C, two.pencil, two.C)
    return all_of(*map(recomputed, printed, computed))


@claim("vk2017.ex-13-q", where="Example 13", uses=["vk2017.eq-16"])
def example_13_q() -> Check:
    """Q = F(U), C₁Q = C₂, and (sK¹ − Λ¹)Q = sK² − Λ², since X happens to vanish here."""
    return all_of(recomputed(Q, F(U, R)), recomputed(C2, C1 @ Q), recomputed(PENCIL_2, PENCIL_1 @ Q))


@claim("vk2017.ex-13-p", where="Example 13", uses=["vk2017.lem-3"])
def example_13_p() -> Check:
    """P₁ = F₋(U⁻¹), and P₁LQ = L."""
    return all_of(
        recomputed(P1, F_minus(U.unimodular_inverse(), R)), equal(P1 @ L(R) @ Q, L(R), names=("P₁LQ", "L"))
    )


@claim("vk2017.ex-13-echelon", where="Example 13", uses=["vk2017.thm-11"])
def example_13_echelon() -> Check:
    """T₂ is Forney's echelon form of T₁ with the last two columns exchanged, which orders it by rᵢ."""
    return all_of(recomputed(T2, T1.popov_form(pivot="top")[:, [0, 2, 1]]), recomputed(T2, echelon(T1)))


# Two of the findings, shown on the paper's own T₁.


@claim("vk2017.ex-13-least-order", where="Example 13, with another U")
def example_13_not_least() -> Check:
    """T₁ [1 0 0; 0 1 0; 0 1 1] is an r-ordered minimal basis of the same H. Its realisation (6) has order 8,
    and that of T₁ has order 7."""
    one, two = Form.of(T1), Form.of(T1 @ Matrix("1, 0, 0; 0, 1, 0; 0, 1, 1"))
    return all_of(
        holds(two.T.is_minimal_basis(), "T₁U is a minimal basis"),
        equal(two.r, (2, 3, 3), names=("r", "stated")),
        equal(one.system.transfer_matrix(), two.system.transfer_matrix(), names=("H₁", "H₂")),
        equal((one.system.order, two.system.order), (7, 8), names=("orders", "stated")),
    )


@claim("vk2017.ex-13-p3", where="Example 13, with another U")
def example_13_p3() -> Check:
    """The realisations (6) of T₁ and T₁ [1 0 0; 0 1 1; 0 0 1] are both of least order, and the only r.s.e.
    between them has P₃(1, 4) = −1."""
    one, two = Form.of(T1), Form.of(T1 @ Matrix("1, 0, 0; 0, 1, 1; 0, 0, 1"))
    rse = solved_rse(one.system, two.system)
    if rse is None:
        return holds(False, "an r.s.e. exists")
    P3 = rse[0][4:, :4]
    return all_of(
        holds(two.T.is_minimal_basis(), "T₁U is a minimal basis"),
        holds(one.system.is_minimal() and two.system.is_minimal(), "both are of least order"),
        equal(P3[0, 3], -1, names=("P₃(1, 4)", "stated"), P3=P3),
    )
