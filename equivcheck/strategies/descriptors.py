"""Descriptor systems and nonproper fractions with prescribed structure."""

from typing import Any

from hypothesis.strategies import SearchStrategy

from ..algebra import PolyMatrix, block_diag, eye, vstack
from ..errors import EquivcheckError
from ..systems import Descriptor, RightMFD, brunovsky_pair
from .drawing import Draw, checked, from_recipe, size
from .leaves import (
    choices,
    count_argument,
    index_argument,
    invertible_matrices,
    matrices,
    partitions,
    structures,
    such_that,
    two_routes,
)
from .pairs import minimal_systems
from .polynomial import coprime_fraction, free_minimal_basis, structured_unimodular_matrices


def _infinite_sizes(empty_lists: int) -> SearchStrategy[tuple[int, ...]]:
    def family(bound: int) -> list[tuple[int, ...]]:
        return [*partitions(min(bound, 6)), *[()] * empty_lists]

    return structures(family, name="lists of infinite block sizes", order=sum)


# The end of a family is seldom drawn, so the empty list is repeated there: E is often invertible.
_INFINITE_SIZES = two_routes(_infinite_sizes(1), _infinite_sizes(8))


def descriptor_systems(
    *, infinite_sizes: Any = None, finite: Any = None, inputs: Any = None, outputs: Any = None
) -> SearchStrategy[Descriptor]:
    """Regular descriptor systems with D = 0, minimal or not, with a prescribed Weierstrass structure.

    det(sE − A) has degree ``finite``, and the nilpotent blocks have ``infinite_sizes``. Unless given, there
    are up to 5 finite modes, inputs and outputs, but seldom, and in no proof, more than 2 of each; and up to
    6 infinite modes or none. Shrinks towards few states, then the Weierstrass form.
    """
    sizes = _INFINITE_SIZES if infinite_sizes is None else index_argument(infinite_sizes, "infinite_sizes")
    finite = finite if finite is None else size(finite, "finite")
    inputs, outputs = (
        count_argument(inputs, "inputs", 0, [1, 2]),
        count_argument(outputs, "outputs", 0, [1, 2]),
    )

    def recipe(draw: Draw) -> Descriptor:
        nilpotent = brunovsky_pair(draw(sizes)).A
        k = draw._size(range(not nilpotent.nrows, 3)) if finite is None else draw(finite)
        n, m, p = k + nilpotent.nrows, draw(inputs), draw(outputs)
        P, Q = draw(invertible_matrices(n)), draw(invertible_matrices(n))
        E, A = block_diag(eye(k), nilpotent), block_diag(draw(matrices(k)), eye(n - k))
        return Descriptor(E, A, draw(matrices(n, m)), draw(matrices(p, n))).transformed(P, Q)

    return from_recipe(recipe)


def minimal_descriptor_systems(*, indices: Any = None, outputs: Any = None) -> SearchStrategy[Descriptor]:
    """Minimal descriptor systems with D = 0, the given reachability indices, and one input for each.

    Each is a minimal state-space model in the variable 1/(s₀ − s), so E is singular in some and not in
    others. Unless given, B has full column rank and there are mostly 1 to 3 ``outputs``. Shrinks towards
    small indices, one output and a chain of differentiators.
    """
    shifted_models = minimal_systems(indices=indices, outputs=outputs, strictly_proper=True)

    def any_point(draw: Draw) -> Any:
        return draw._numbers(1, "roots")[0]

    def sampled_point(draw: Draw) -> Any:
        return any_point(draw) if draw._variant(4) == 3 else draw(choices([0, 1, -1, 2]))

    def recipe(draw: Draw) -> Descriptor:
        shifted = draw(shifted_models)
        point = draw._either(lambda: any_point(draw), lambda: sampled_point(draw))
        I = eye(shifted.order)
        system = Descriptor(shifted.A, shifted.A * point - I, shifted.B, shifted.C)
        return system.transformed(draw(invertible_matrices(shifted.order)), I)

    return from_recipe(recipe)


def _not_all_zero(degrees: tuple[int, ...]) -> tuple[int, ...]:
    if not any(degrees):
        raise EquivcheckError(f"a fraction with the column degrees {degrees} is constant, so it is proper")
    return degrees


def nonproper_fractions(*, degrees: Any = None, outputs: Any = None) -> SearchStrategy[RightMFD]:
    """Nonproper fractions N D⁻¹ whose [N; D] is a minimal basis with the given column degrees.

    Exchanging rows between the numerator and the denominator of a strictly proper fraction keeps the basis
    minimal and makes the leading coefficients of D dependent. Unless given, there are mostly 1 to 3
    ``outputs``. Shrinks towards small degrees, one output and a basis of monomials.
    """
    degrees = checked(index_argument(degrees, "degrees"), _not_all_zero)
    outputs = count_argument(outputs, "outputs", 1, [1, 2, 3])

    def exchanged(draw: Draw, c: tuple[int, ...], m: int, mixed: bool) -> tuple[PolyMatrix, PolyMatrix]:
        N, D = coprime_fraction(draw, c, m)
        # The last rows are the ones exchanged, so those of highest degree go last.
        D = D[sorted(range(len(c)), key=c.__getitem__), :]
        D = draw(invertible_matrices(len(c))) @ D if mixed else D
        k = draw(choices(range(1, min(m, len(c) - c.count(0)) + 1)))
        return vstack(D[-k:, :], N[k:, :]), vstack(D[:-k, :], N[:k, :])

    def free(draw: Draw, c: tuple[int, ...], m: int) -> RightMFD:
        T = free_minimal_basis(draw, c, m + len(c))
        D = draw._provided(T[m:, :], lambda D: not D.coefficient(c).det() and D.det())
        return RightMFD(T[:m, :], D)

    def planted(draw: Draw, c: tuple[int, ...], m: int) -> RightMFD:
        # Mixing the rows reaches every fraction, but seldom leaves a column of low degree strictly proper.
        mixed = draw(choices([False, False, True]))
        candidates = from_recipe(lambda draw: exchanged(draw, c, m, mixed))
        N, D = draw(such_that(candidates, lambda pair: pair[1].rank() == len(c)))
        if mixed:
            N += draw(matrices(m, len(c))) @ D
        N, D = draw(invertible_matrices(m)) @ N, draw(invertible_matrices(len(c))) @ D
        U = draw(structured_unimodular_matrices(c))
        return RightMFD(N @ U, D @ U)

    def recipe(draw: Draw) -> RightMFD:
        c, m = draw(degrees), draw(outputs)
        return draw._either(lambda: free(draw, c, m), lambda: planted(draw, c, m))

    return from_recipe(recipe)
