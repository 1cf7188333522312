"""State-space models with prescribed indices.

A sample is the Brunovsky pair, scrambled. A proof takes free matrices, with the indices as a hypothesis.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, block, diag, polynomial, s, vstack, zeros
from ..systems import StateSpace, brunovsky_pair
from .drawing import Draw, from_recipe
from .leaves import chart, choices, count_argument, index_argument, invertible_matrices, matrices


def _input_change(draw: Draw, m: int, ordered: bool) -> Matrix:
    """Any invertible G; or an upper triangular one, which leaves each input its own index."""
    if not ordered:
        return draw(invertible_matrices(m))
    above = draw(matrices(m))
    pivots = diag([draw._invertible(1)[0, 0] for _ in range(m)])
    return pivots + Matrix.from_function(m, m, lambda i, j: above[i, j] if i < j else 0)


def _feedback(draw: Draw, indices: Sequence[int]) -> Matrix:
    """Any feedback for the Brunovsky pair. Some give rational eigenvalues, which free entries seldom do."""
    F = draw(matrices(len(indices), sum(indices)))
    if (way := draw._variant(8)) < 6:
        return F
    rows = []
    for i, index in enumerate(indices):
        start = sum(indices[:i])
        roots = draw._numbers(index, "sparse" if way == 6 else "roots")
        placed = prod((s - root for root in roots), start=polynomial(1))
        rows.append([0] * start + (-placed).coeffs()[:-1] + list(F.rows[i][start + index :]))
    return Matrix(rows, F.ncols)


def _pair(draw: Draw, indices: Sequence[int], ordered: bool) -> tuple[Matrix, Matrix]:
    """Up to similarity, every pair with these indices is one of these."""
    chains = brunovsky_pair(indices)
    G = _input_change(draw, len(indices), ordered)
    return chains.A + chains.B @ _feedback(draw, indices), chains.B @ G


def _free_pair(draw: Draw, indices: Sequence[int], ordered: bool) -> StateSpace:
    n, arranged = sum(indices), list if ordered else sorted
    pair = StateSpace(draw(matrices(n)), draw(matrices(n, len(indices))))
    return draw._provided(pair, lambda pair: arranged(pair.indices_by_input()) == arranged(indices))


def controllable_pairs(*, indices: Any = None, ordered: bool = False) -> SearchStrategy[StateSpace]:
    """Controllable pairs (A, B) with the given controllability indices, and one input for each.

    With ``ordered``, input i has index ``indices[i]`` (see ``StateSpace.indices_by_input``). A zero index
    is a redundant input; unless ``indices`` has one, B has full column rank. Shrinks towards small indices,
    then the Brunovsky pair.
    """
    indices = index_argument(indices, ascending=not ordered)

    def planted(draw: Draw, chosen: Sequence[int]) -> StateSpace:
        S = draw._invertible(sum(chosen))
        return StateSpace(*_pair(draw, chosen, ordered)).transformed(S)

    def recipe(draw: Draw) -> StateSpace:
        chosen = draw(indices)
        return draw._either(lambda: _free_pair(draw, chosen, ordered), lambda: planted(draw, chosen))

    return from_recipe(recipe)


def observable_pairs(*, indices: Any = None, ordered: bool = False) -> SearchStrategy[StateSpace]:
    """Observable pairs (C, A) with the given observability indices: the duals of ``controllable_pairs``."""
    return controllable_pairs(indices=indices, ordered=ordered).map(StateSpace.dual)


def partly_controllable_pairs(*, indices: Any = None, hidden: Any = None) -> SearchStrategy[StateSpace]:
    """Pairs (A, B) whose controllable part has the given indices, with ``hidden`` further states.

    Unless given, ``hidden`` is mostly 1 or 2 and B has full column rank. Shrinks towards small indices, then
    the Kalman decomposition.
    """
    indices = index_argument(indices)
    hidden = count_argument(hidden, "hidden", 0, [1, 2])

    def recipe(draw: Draw) -> StateSpace:
        chosen, k = draw(indices), draw(hidden)
        n = sum(chosen)
        S = draw._either(lambda: chart(draw, n + k, n), lambda: draw._invertible(n + k))
        part = draw._either(
            lambda: _free_pair(draw, chosen, False), lambda: StateSpace(*_pair(draw, chosen, False))
        )
        whole = block([[part.A, draw(matrices(n, k))], [zeros(k, n), draw(matrices(k))]])
        return StateSpace(whole, vstack(part.B, zeros(k, len(chosen)))).transformed(S)

    return from_recipe(recipe)


def observing_feedback(draw: Draw, indices: Sequence[int], outputs: int) -> tuple[Matrix, Matrix]:
    """F and C such that C observes the Brunovsky pair under the feedback F.

    A draw that fails is mended rather than discarded: joining the chains into one, and reading its first
    state, always succeeds.
    """
    m, n = len(indices), sum(indices)
    chains = brunovsky_pair(indices)
    F, C = _feedback(draw, indices), draw(matrices(outputs, n))
    if draw._variant(10) == 9:  # only the first state of each chain is read, so the relative degrees are high
        heads = {sum(indices[:i]) for i in range(m)}
        C = Matrix.from_function(outputs, n, lambda i, j: C[i, j] if j in heads else 0)

    def candidates() -> Iterator[tuple[Matrix, Matrix]]:
        yield F, C
        joined = Matrix.from_function(m, n, lambda i, j: int(j == sum(indices[: i + 1])))
        first = Matrix.from_function(outputs, n, lambda i, j: int(i == j == 0))
        yield from [(F, C + first), (F + joined, C), (F + joined, C + first), (joined, first)]

    return draw._first(
        candidates(), lambda pair: StateSpace(chains.A + chains.B @ pair[0], C=pair[1]).is_observable()
    )


def minimal_systems(
    *, indices: Any = None, ordered: bool = False, outputs: Any = None, strictly_proper: Any = None
) -> SearchStrategy[StateSpace]:
    """Minimal systems (A, B, C, D) with the given controllability indices, as in ``controllable_pairs``.

    Unless given, B has full column rank, there are mostly 1 to 3 ``outputs``, and about half of the systems
    are ``strictly_proper``. Shrinks towards small indices, one output, D = 0 and a chain of integrators.
    """
    indices = index_argument(indices, ascending=not ordered)
    outputs = count_argument(outputs, "outputs", 1, [1, 2, 3])
    strictly_proper = choices([True, False]) if strictly_proper is None else strictly_proper

    def free(draw: Draw, chosen: Sequence[int], p: int) -> StateSpace:
        pair = _free_pair(draw, chosen, ordered)
        return draw._provided(
            StateSpace(pair.A, pair.B, draw(matrices(p, pair.order))), StateSpace.is_observable
        )

    def planted(draw: Draw, chosen: Sequence[int], p: int) -> StateSpace:
        chains = brunovsky_pair(chosen)
        S, G = draw._invertible(sum(chosen)), _input_change(draw, len(chosen), ordered)
        F, C = observing_feedback(draw, chosen, p)
        return StateSpace(chains.A + chains.B @ F, chains.B @ G, C).transformed(S)

    def recipe(draw: Draw) -> StateSpace:
        chosen, p, no_feedthrough = draw(indices), draw(outputs), draw(strictly_proper)
        system = draw._either(lambda: free(draw, chosen, p), lambda: planted(draw, chosen, p))
        return (
            system
            if no_feedthrough
            else StateSpace(system.A, system.B, system.C, draw(matrices(p, len(chosen))))
        )

    return from_recipe(recipe)
