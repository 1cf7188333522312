"""The proofs of Theorems 1 and 2: constant block operations on the compound matrices (3.13) and (3.16)."""

from collections.abc import Sequence

from equivcheck import claim
from equivcheck.algebra import Matrix, PolyMatrix, block, block_diag, eye, hstack, vstack, zeros
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note

from .cases import REDUCTIONS, arbitrary_blocks
from .construction import Arbitrary, Reduced, Selected

# Block matrices as printed: + is an identity block, - its negative and . a zero block.
COMPRESSION = [
    ".+.......",
    "..+......",
    "...+....-",
    "+......+.",
    "....+....",
    ".....+...",
    "......+..",
    ".......+.",
    "........+",
]
ROW_OPERATIONS = [  # (3.17a), without the ninth block column of our copy, which is zero
    "+........",
    ".+.....+.",
    "....+....",
    ".....+...",
    "......+..",
    ".+.+.....",
    "..+.....+",
    ".......-.",
    "........-",
]
COLUMN_OPERATIONS = [  # (3.17b), with block columns 8 and 9 of our copy as one
    "+........",
    ".......+.",
    "........+",
    ".+.....+.",
    "..+......",
    "...+.....",
    "....+....",
    ".....+.-.",
    "......+.-",
]

ONE_COLUMN = "Our copy spreads the eighth block column of Z over two. They are read as one, so Z is square."
SIGN_AT_R_E = "−I for the identity block of size r_E"
CLASSES = {
    "r_E = 0": lambda case: not case.r_E,
    "r_E > 0": lambda case: case.r_E,
    "p ≠ m": lambda c: c.p != c.m,
}


def block_matrix(case: Reduced, table: Sequence[str], heights: str, widths: str) -> Matrix:
    """``heights`` and ``widths`` name the block sizes by letters: r, p, m, and e for r_E."""
    size = {"r": case.r, "p": case.p, "m": case.m, "e": case.r_E}
    sign = {".": 0, "+": 1, "-": -1}
    return Matrix(
        [
            [
                sign[mark] * (i == j)
                for mark, width in zip(row, widths, strict=True)
                for j in range(size[width])
            ]
            for row, height in zip(table, heights, strict=True)
            for i in range(size[height])
        ]
    )


def with_sign_changed(table: Sequence[str], i: int, j: int) -> list[str]:
    row = table[i][:j] + {"+": "-", "-": "+"}[table[i][j]] + table[i][j + 1 :]
    return [*table[:i], row, *table[i + 1 :]]


CORRECTED_COLUMN_OPERATIONS = with_sign_changed(COLUMN_OPERATIONS, 3, 7)


def compound_q1(case: Reduced) -> PolyMatrix:
    """Q₁ of (3.13). Its block columns, like the block rows of R₁, have the sizes r p m p r m e p m."""
    return hstack(block_diag(case.M, eye(case.p)), case.P_R)


def compressed(case: Reduced, table: Sequence[str]) -> Check:
    product = compound_q1(case) @ block_matrix(case, table, "rpmprmepm", "prpmrmepm")
    result = block([[0, case.M, case.T_R, 0], [eye(case.p), 0, 0, zeros(case.p, case.m)]])
    return equal(product, result, names=("Q₁ Z", "[0 M T_R 0; I 0 0 0]"))


@claim(
    "kv1993.thm-1-compression",
    where="Proof of Theorem 1, part (ii)",
    given=arbitrary_blocks(),
    covers=CLASSES,
    foils=[
        Foil("+I_m for −I_m", check=lambda case: compressed(case, with_sign_changed(COMPRESSION, 2, 8))),
        Foil(SIGN_AT_R_E, check=lambda case: compressed(case, with_sign_changed(COMPRESSION, 6, 6))),
    ],
    prove=(6, 7),
)
def compression(case: Arbitrary) -> Check:
    """Q₁ Z = [0 M T_R 0; I 0 0 0] for the printed block matrix Z, whatever P_E, P_A, P_B and P_C are."""
    return compressed(case, COMPRESSION)


note(
    "kv1993.eq-3-17a",
    "diag(R, I, I) = Z R₁ for the printed constant block matrix Z.",
    where="Equation (3.17a)",
    reading="In our copy Z has ten block columns and R₁ nine block rows, so there is no product. The ninth "
    "column is zero, and probably comes from the conversion.",
)


def rows_related(case: Reduced, table: Sequence[str]) -> Check:
    Z = block_matrix(case, table, "rprmepmpm", "rpmprmepm")
    R, R1 = vstack(case.P, -case.right), vstack(case.Pn, -block_diag(case.N, eye(case.m)))
    return all_of(
        equal(block_diag(R, eye(case.p), eye(case.m)), Z @ R1, names=("diag(R, I, I)", "Z R₁")),
        holds(Z.is_invertible(), "Z is nonsingular", Z=Z),
    )


@claim(
    "kv1993.eq-3-17a.corrected",
    where="Equation (3.17a)",
    given=arbitrary_blocks(),
    covers=CLASSES,
    foils=[
        Foil("+I_p for −I_p", check=lambda case: rows_related(case, with_sign_changed(ROW_OPERATIONS, 7, 7))),
        Foil(SIGN_AT_R_E, check=lambda case: rows_related(case, with_sign_changed(ROW_OPERATIONS, 4, 6))),
    ],
    prove=(6, 7),
)
def row_operations(case: Arbitrary) -> Check:
    """Without its zero block column, the printed Z is nonsingular and diag(R, I, I) = Z R₁, whatever K is."""
    return rows_related(case, ROW_OPERATIONS)


def columns_related(case: Reduced, table: Sequence[str]) -> Check:
    Z = block_matrix(case, table, "rpmprmepm", "rprmepmpm")
    Q = hstack(case.left, case.P_R)
    return all_of(
        equal(hstack(Q, zeros(Q.nrows, Z.ncols - Q.ncols)), compound_q1(case) @ Z, names=("[Q 0]", "Q₁ Z")),
        holds(Z.is_invertible(), "Z is nonsingular", Z=Z),
    )


@claim(
    "kv1993.eq-3-17b",
    where="Equation (3.17b)",
    given=REDUCTIONS,
    reading=ONE_COLUMN,
    finding=Finding("misprint", "Block (4, 8) of Z must be −I_p, not I_p; Theorem 2 is not affected."),
)
def column_operations_as_printed(case: Selected) -> Check:
    """[Q 0] = Q₁ Z for the printed constant block matrix Z."""
    return columns_related(case, COLUMN_OPERATIONS)


@claim(
    "kv1993.eq-3-17b.corrected",
    where="Equation (3.17b)",
    given=arbitrary_blocks(),
    covers=CLASSES,
    reading=ONE_COLUMN,
    foils=[
        Foil("+I_p, as printed", check=column_operations_as_printed),
        Foil(
            SIGN_AT_R_E,
            check=lambda case: columns_related(case, with_sign_changed(CORRECTED_COLUMN_OPERATIONS, 6, 4)),
        ),
    ],
    prove=(6, 7),
)
def column_operations(case: Arbitrary) -> Check:
    """With −I_p as its block (4, 8), the printed Z is nonsingular and [Q 0] = Q₁ Z, whatever P_E, P_A, P_B
    and P_C are."""
    return columns_related(case, CORRECTED_COLUMN_OPERATIONS)
