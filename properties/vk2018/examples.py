"""Examples 1 and 2, recomputed."""

from typing import Any

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block, block_diag, diag, eye, hstack, s
from equivcheck.claims import Check, Finding, Foil, all_of, note
from equivcheck.systems import toeplitz_of

from .cases import Classes
from .checks import recomputed
from .notation import Denominator, pencil, spans

# Example 1 has letters for entries, so it is checked for any values of them.
SIGMA = (2, 3, 3, 4)
# 121 stands for k₁,₂,₁.
NAMES = [110, 120, 121, 130, 131, 140, 141, 142, 220, 230, 240, 241, 320, 330, 340, 341, 440]


def _printed_u(k: dict[int, Any]) -> PolyMatrix:
    """(27)."""
    return PolyMatrix(
        [
            [k[110], s * k[121] + k[120], s * k[131] + k[130], s**2 * k[142] + s * k[141] + k[140]],
            [0, k[220], k[230], s * k[241] + k[240]],
            [0, k[320], k[330], s * k[341] + k[340]],
            [0, 0, 0, k[440]],
        ]
    )


def _printed_k(k: dict[int, Any]) -> Matrix:
    """(25), with its zero blocks at the sizes that fit."""
    K11, K44 = diag([k[110]] * 2), diag([k[440]] * 4)
    K12 = Matrix([[k[120], k[121], 0], [0, k[120], k[121]]])
    K13 = Matrix([[k[130], k[131], 0], [0, k[130], k[131]]])
    K14 = Matrix([[k[140], k[141], k[142], 0], [0, k[140], k[141], k[142]]])
    K22, K23, K32, K33 = (diag([k[name]] * 3) for name in (220, 230, 320, 330))
    K24 = Matrix([[k[240], k[241], 0, 0], [0, k[240], k[241], 0], [0, 0, k[240], k[241]]])
    K34 = Matrix([[k[340], k[341], 0, 0], [0, k[340], k[341], 0], [0, 0, k[340], k[341]]])
    return block([[K11, K12, K13, K14], [0, K22, K23, K24], [0, K32, K33, K34], [0, 0, 0, K44]])


def _middle(k: dict[int, Any]) -> Matrix:
    return Matrix([[k[220], k[230]], [k[320], k[330]]])


def _blocks(values: list[Any], order: list[int]) -> Check:
    k = dict(zip(NAMES, values))
    K = toeplitz_of(_printed_u(k), SIGMA)
    return all_of(recomputed(_printed_k(k), K), recomputed(block_diag(*[_middle(k)] * 3), K[order, order]))


LETTERS = st.scalars(len(NAMES))
LETTER_CLASSES: Classes = {
    "invertible K": lambda values: _printed_k(dict(zip(NAMES, values))).is_invertible(),
    "singular K": lambda values: not _printed_k(dict(zip(NAMES, values))).is_invertible(),
}


@claim(
    "vk2018.ex-1-blocks",
    where="Example 1",
    given=LETTERS,
    covers=LETTER_CLASSES,
    foils=[
        Foil("K̂₂ is K′₂ without any permutation", check=lambda values: _blocks(values, [2, 3, 4, 5, 6, 7]))
    ],
    prove=12,
)
def example_1_blocks(values: list[Any]) -> Check:
    """For σ = (2, 3, 3, 4), the printed blocks Kᵢⱼ make up F(U) for the U of (27), and K̂₂ permutes to K′₂."""
    return _blocks(values, [2, 5, 3, 6, 4, 7])


@claim(
    "vk2018.ex-1-zero-blocks",
    where="Example 1, (25)",
    finding=Finding("misprint", "Block (2, 1) is 3×2, and blocks (4, 2) and (4, 3) are 4×3."),
)
def example_1_zero_blocks() -> Check:
    """The zero blocks (2, 1), (3, 1), (4, 1), (4, 2) and (4, 3) of K have the sizes printed in (25)."""
    printed = {(2, 1): (2, 2), (3, 1): (3, 2), (4, 1): (4, 2), (4, 2): (3, 3), (4, 3): (3, 3)}
    K, parts = toeplitz_of(eye(4), SIGMA), spans(SIGMA)
    computed = [K[parts[i - 1], parts[j - 1]].shape for i, j in printed]
    return recomputed(Matrix(list(printed.values())), Matrix(computed))


def _determinants(values: list[Any], last_exponent: int) -> Check:
    k = dict(zip(NAMES, values))
    first, second, third = k[110], _middle(k).det(), k[440]
    return all_of(
        recomputed(first**2 * second**3 * third**last_exponent, _printed_k(k).det()),
        recomputed(first * second * third, _printed_u(k).det()),
    )


@claim(
    "vk2018.ex-1-det",
    where="Example 1",
    given=LETTERS,
    uses=["vk2018.eq-23", "vk2018.ex-1-blocks"],
    covers=LETTER_CLASSES,
    foils=[Foil("Δ₃ has the exponent σ₃ = 3", check=lambda values: _determinants(values, 3))],
    prove=12,
)
def example_1_determinants(values: list[Any]) -> Check:
    """For σ = (2, 3, 3, 4), det K = Δ₁²Δ₂³Δ₃⁴ and det U = Δ₁Δ₂Δ₃."""
    return _determinants(values, 4)


# Example 2.
INDICES = (2, 3)
D = PolyMatrix("s^2, s^3 + s^2 + 1; 2, s^3 - 2*s + 2")  # (57)
D_CORRECTED = PolyMatrix("s^2, -s^3 + s^2 + 1; 2, s^3 - 2*s + 2")
PENCIL = PolyMatrix(  # (58)
    "s, -1, 0, 0, 0, 0; 2, s, 3, -2, 1, -1; 0, 0, s, -1, 0, 0; 0, 0, 0, s, -1, 0; 2, 0, 2, -2, s, 0"
)
D_ECH, U = PolyMatrix("s^2, 1; 2, s^3"), PolyMatrix("1, -s + 1; 0, 1")  # (59)
CANONICAL_PENCIL = PolyMatrix(  # (60)
    "s, -1, 0, 0, 0, 0; 0, s, 1, 0, 0, -1; 0, 0, s, -1, 0, 0; 0, 0, 0, s, -1, 0; 2, 0, 0, 0, s, 0"
)
K = Matrix("1, 0, 1, -1, 0; 0, 1, 0, 1, -1; 0, 0, 1, 0, 0; 0, 0, 0, 1, 0; 0, 0, 0, 0, 1")  # (61)


def _pencil_of(denominator: PolyMatrix) -> PolyMatrix:
    return pencil(Denominator(INDICES, denominator).realization)


@claim(
    "vk2018.ex-2-d",
    where="Example 2, (57) and (59)",
    finding=Finding("misprint", "One sign in (57): with d₁₂ = −s³ + s² + 1, (58) to (61) follow."),
)
def example_2_denominator() -> Check:
    """The D of (57) is D_ech U for the matrices of (59)."""
    return recomputed(D, D_ECH @ U)


@claim("vk2018.ex-2-d.corrected", where="Example 2, (57) and (59)")
def example_2_denominator_corrected() -> Check:
    """With d₁₂ = −s³ + s² + 1, D has the echelon form and the U of (59)."""
    form, inverse = D_CORRECTED.popov_decomposition(pivot="top")
    return all_of(recomputed(D_ECH, form), recomputed(U, inverse.unimodular_inverse()))


note(
    "vk2018.ex-2-pencil",
    "In our copy, the pencil (58) has six of its seven columns.",
    where="Example 2, (58)",
    reading="The last column was lost in the conversion from PDF. The other six belong to the corrected D.",
    uses=["vk2018.eq-46"],
)


@claim(
    "vk2018.ex-2-pencil.corrected", where="Example 2, (58)", uses=["vk2018.eq-46", "vk2018.ex-2-d.corrected"]
)
def example_2_pencil_corrected() -> Check:
    """With the seventh column [0, −1, 0, 0, −1]ᵀ, (58) is the pencil of the corrected D."""
    return recomputed(hstack(PENCIL, Matrix("0; -1; 0; 0; -1")), _pencil_of(D_CORRECTED))


note(
    "vk2018.ex-2-canonical-pencil",
    "In our copy, the pencil (60) has six of its seven columns.",
    where="Example 2, (60)",
    reading="The last column was lost in the conversion from PDF.",
    uses=["vk2018.eq-46"],
)


@claim("vk2018.ex-2-canonical-pencil.corrected", where="Example 2, (60)", uses=["vk2018.eq-46"])
def example_2_canonical_pencil_corrected() -> Check:
    """With the seventh column [0, 0, 0, 0, −1]ᵀ, (60) is the pencil of [S; D_ech]."""
    return recomputed(hstack(CANONICAL_PENCIL, Matrix("0; 0; 0; 0; -1")), _pencil_of(D_ECH))


@claim(
    "vk2018.ex-2-k",
    where="Example 2, (61)",
    reading="Our copy misplaces the partition lines and adds an empty column. Only the entries are compared.",
)
def example_2_k() -> Check:
    """(61) is F(U) for the U of (59)."""
    return recomputed(K, toeplitz_of(U, INDICES))


def _similarity() -> Matrix | None:
    """The only Q with A_c = Q⁻¹AQ and B_c = Q⁻¹B, if the controllability matrices allow one."""
    given, form = (Denominator(INDICES, P).realization.controllability_matrix() for P in (D_CORRECTED, D_ECH))
    transposed = form.T.solve(given.T)
    return None if transposed is None else transposed.T


@claim(
    "vk2018.ex-2-q",
    where="Example 2, last line",
    reading="D is the corrected one; Q = K fails with the printed D too.",
    uses=["vk2018.sec-4-recipe"],
    finding=Finding("misprint", "Q⁻¹ = K, as the same line says, so Q = K⁻¹."),
)
def example_2_q() -> Check:
    """The similarity that leads to the canonical pair is Q = K."""
    return recomputed(K, _similarity())


@claim(
    "vk2018.ex-2-q.corrected",
    where="Example 2, last line",
    uses=["vk2018.sec-4-recipe", "vk2018.ex-2-d.corrected"],
)
def example_2_q_corrected() -> Check:
    """With the corrected D, the similarity that leads to the canonical pair is Q = K⁻¹."""
    return recomputed(K.inverse(), _similarity())
