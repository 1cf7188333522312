"""Pairs of equivalent system matrices.

A pair grows by steps, each a Fuhrmann equivalence that is drawn with no regard to infinity. What keeps a
pair fully equivalent is the definition alone, so no theorem about full equivalence goes into these.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, PolyMatrix, block, eye, hstack, s, vstack, zeros
from ..equivalence import compare
from ..errors import EquivcheckError
from ..systems import SystemMatrix, SystemTransformation, matrix_equivalence_failures
from ..systems.linearization import poles_at_infinity
from .drawing import Draw, checked, from_recipe
from .leaves import choices, matrices, polynomial_matrices
from .rosenbrock import system_matrices

_LARGE = 5  # no system of this size grows by a pencil reduction


class SystemPair(NamedTuple):
    """Two systems and a transformation with [M 0; X I] P₁ = P₂ [N Y; 0 I]."""

    P1: SystemMatrix
    P2: SystemMatrix
    witness: SystemTransformation


class _Link(NamedTuple):
    """L P₁ = P₂ R, where T₁ and T₂ have the sizes r1 and r2."""

    L: Any
    P1: PolyMatrix
    P2: PolyMatrix
    R: Any
    r1: int
    r2: int

    @classmethod
    def trivial(cls, system: SystemMatrix) -> "_Link":
        P = system.matrix()
        return cls(eye(P.nrows), P, P, eye(P.ncols), system.size, system.size)

    def transposed(self) -> "_Link":
        """Rᵀ P₂ᵀ = P₁ᵀ Lᵀ. The two systems change places, so one set of steps serves both."""
        return _Link(self.R.T, self.P2.T, self.P1.T, self.L.T, self.r2, self.r1)

    def then(self, L: Any, P: PolyMatrix, R: Any) -> "_Link":
        """On to P, where L P₂ = P R."""
        return _Link(L @ self.L, self.P1, P, R @ self.R, self.r1, self.r2 + P.nrows - self.P2.nrows)

    def is_full(self) -> bool:
        """Whether this is a full equivalence. The degrees come first, as they are cheap and often differ."""
        L, P1, P2, R = map(PolyMatrix, self[:4])
        degrees = ((hstack(L, P2), P2, L), (vstack(P1, R), P1, R))
        return all(
            added.degree() < 1 or poles_at_infinity(whole) == poles_at_infinity(part)
            for whole, part, added in degrees
        ) and not matrix_equivalence_failures(P1, P2, L, R)

    def pair(self, sample_time: Any = None) -> SystemPair:
        L, R, r1, r2 = PolyMatrix(self.L), PolyMatrix(self.R), self.r1, self.r2
        return SystemPair(
            SystemMatrix.from_matrix(self.P1, r1).with_sample_time(sample_time),
            SystemMatrix.from_matrix(self.P2, r2).with_sample_time(sample_time),
            SystemTransformation(M=L[:r2, :r1], N=R[:r2, :r1], X=L[r2:, :r1], Y=R[:r2, r1:]),
        )


_Step = Callable[[Draw, _Link], _Link]


def _row(draw: Draw, link: _Link, length: int) -> PolyMatrix:
    """A sparse row of polynomials, whose degree may be above that of P₂."""
    most = max(link.P2.degree(), 1)
    degree = draw(choices([1, *range(most + 1), *range(1, most + 2)]))
    return draw(polynomial_matrices([[degree] * length], sparse=True))


def _border(link: _Link, y: Any) -> _Link:
    """On to [1 y; 0 P₂]."""
    P = link.P2
    return link.then(
        eye(P.nrows + 1)[:, 1:], block([[eye(1), y], [zeros(P.nrows, 1), P]]), vstack(-y, eye(P.ncols))
    )


def _new_row(draw: Draw, link: _Link) -> _Link:
    return _border(link, _row(draw, link, link.P2.ncols))


def _new_column(draw: Draw, link: _Link) -> _Link:
    """On to [1 0; x P₂]."""
    P = link.P2
    bordered = block([[eye(1), zeros(1, P.ncols)], [_row(draw, link, P.nrows).T, P]])
    return link.then(eye(P.nrows + 1)[:, 1:], bordered, eye(P.ncols + 1)[:, 1:])


def _multiples(draw: Draw, link: _Link, n: int) -> PolyMatrix:
    """A square-zero matrix that takes multiples of one row of T₂ to the other rows."""
    unit = eye(n)[:, draw._choice(link.r2)]
    return (eye(n) - unit @ unit.T) @ _row(draw, link, n).T @ unit.T


def _row_operation(draw: Draw, link: _Link) -> _Link:
    L = eye(link.P2.nrows) + _multiples(draw, link, link.P2.nrows)
    return link.then(L, L @ link.P2, eye(link.P2.ncols))


def _column_operation(draw: Draw, link: _Link) -> _Link:
    I, K = eye(link.P2.ncols), _multiples(draw, link, link.P2.ncols).T
    return link.then(eye(link.P2.nrows), link.P2 @ (I + K), I - K)


def _other_witness(draw: Draw, link: _Link) -> _Link:
    """L + P₂ K and R + K P₁ relate the same two systems."""
    z = draw(matrices(link.r2, link.r1, sparse=True)) * draw(choices([1, 1, s]))
    K = eye(link.P2.ncols)[:, : link.r2] @ z @ eye(link.P1.nrows)[: link.r1, :]
    return link._replace(L=link.L + link.P2 @ K, R=link.R + K @ link.P1)


def _pencil_reduction(draw: Draw, link: _Link) -> _Link:
    reduced, witness = SystemMatrix.from_matrix(link.P2, link.r2).pencil_reduction()
    return link.then(witness.left(), reduced.matrix(), witness.right())


def _constant(draw: Draw, r: int, n: int) -> Matrix:
    """[M 0; X I] with M invertible."""
    return block(
        [[draw._invertible(r), zeros(r, n - r)], [draw(matrices(n - r, r, sparse=True)), eye(n - r)]]
    )


def _constant_operations(draw: Draw, link: _Link) -> _Link:
    L, R = _constant(draw, link.r2, link.P2.nrows), _constant(draw, link.r2, link.P2.ncols).T
    return link.then(L, L @ link.P2 @ R, R.inverse())


def _on_first(step: _Step) -> _Step:
    return lambda draw, link: step(draw, link.transposed()).transposed()


def _any_step(draw: Draw, link: _Link) -> _Link:
    steps: list[_Step] = [_new_row, _new_row, _new_column]
    steps += [_row_operation, _column_operation, _column_operation, _other_witness] if link.r2 else []
    steps += [_pencil_reduction] if max(link.r1, link.r2) < _LARGE else []
    return draw(choices(steps))(draw, link)


def _walk(draw: Draw, link: _Link, moves: int, keep: Callable[[_Link], bool]) -> _Link:
    """Try some moves on either system. Some take two steps, since the first alone may not be kept."""
    for _ in range(moves):
        step, moved = draw(choices([_any_step, _on_first(_any_step)])), link
        for _ in range(draw(choices([1, 1, 1, 2]))):
            moved = step(draw, moved)
        link = moved if keep(moved) else link
    return link


def _scrambled(draw: Draw, link: _Link) -> _Link:
    return _constant_operations(draw, _on_first(_constant_operations)(draw, link))


def _system_argument(system: Any) -> Any:
    return system_matrices() if system is None else checked(system, SystemMatrix.from_model)


def fully_equivalent_pairs(*, system: Any = None) -> SearchStrategy[SystemPair]:
    """Two systems that are fully equivalent to ``system``, and a witness from the first to the second.

    Up to six moves are drawn: borders, polynomial row and column operations and pencil reductions. A move
    is kept if the witness still meets the definition. Sizes and degrees may differ widely, and M, N, X and Y
    may all depend on s. Longer chains are not reached, so no proof may use these. Shrinks towards a small
    system P and the pair P, P.
    """
    system = _system_argument(system)

    def recipe(draw: Draw) -> SystemPair:
        draw._sampled_only("pairs of systems")
        chosen, moves = draw(system), draw(choices([0, 2, 3, 3, 4, 4, 5, 6]))
        link = _walk(draw, _Link.trivial(chosen), moves, _Link.is_full)
        return _scrambled(draw, link).pair(chosen.sample_time)

    return from_recipe(recipe)


def disguised(draw: Draw, system: SystemMatrix) -> SystemMatrix:
    """A system that is fully equivalent to this one, and looks unlike it."""
    link = _Link.trivial(system)
    if draw._variant(2) and (moved := _any_step(draw, link)).is_full():
        link = moved
    return SystemMatrix.from_matrix(_constant_operations(draw, link).P2, link.r2)


def _more_poles(draw: Draw, link: _Link) -> _Link:
    """A border of a higher degree than P₂ has, which adds poles at infinity."""
    n, power = link.P2.ncols, s ** (max(link.P2.degree(), 0) + 1)
    return _border(link, eye(n)[draw._choice(n), :] * power) if n else link


def _is_not_full(link: _Link) -> bool:
    """Whether no witness at all makes the two systems fully equivalent."""
    if poles_at_infinity(link.P1) != poles_at_infinity(link.P2):
        return True
    return not compare(*link.pair()[:2], under="fse").equivalent


def fuhrmann_only_pairs(*, system: Any = None) -> SearchStrategy[SystemPair]:
    """Pairs that are Fuhrmann equivalent, by the witness, but not fully equivalent by any witness.

    Both are Fuhrmann equivalent to ``system``. Either may have the larger generalized order, or the two may
    have the same. They lie a few steps apart, so no proof may use these. Shrinks towards a small system P
    and the pair P, [1 y; 0 P].
    """
    system = _system_argument(system)

    def candidates(draw: Draw, start: _Link) -> Iterator[_Link]:
        grown = [[_more_poles], [_on_first(_more_poles)], [_more_poles, _on_first(_more_poles)], []]
        link = start
        for step in draw(choices([*grown, grown[2]])):
            link = step(draw, link)
        yield _walk(draw, link, draw(choices([0, 0, 1, 2])) if link is not start else 2, lambda _: True)
        yield _more_poles(draw, start)

    def recipe(draw: Draw) -> SystemPair:
        draw._sampled_only("pairs of systems")
        chosen = draw(system)
        if not chosen.size + chosen.inputs:
            raise EquivcheckError("a system with no pseudostate and no input has only one generalized order")
        link = draw._first(candidates(draw, _Link.trivial(chosen)), _is_not_full)
        return _scrambled(draw, link).pair(chosen.sample_time)

    return from_recipe(recipe)
