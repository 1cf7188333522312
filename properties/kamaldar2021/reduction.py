"""Cases for statements 1 and 2 of Propositions 4 and 5, which make a proof of them feasible.

With free entries, the ranks of X are out of reach. So a proof has two parts. It decides the statement for
pairs in multicompanion form, to which a change of basis takes any controllable pair. And it shows, for free
entries, that an elementary change of basis in either pair only multiplies the equations by invertible
matrices. A search takes the statement as it stands, in any basis.
"""

from collections.abc import Callable
from itertools import product
from typing import Any, NamedTuple

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, block_diag, eye, kron
from equivcheck.claims import Check, all_of, equal, holds

from .placements import Actuators, Placements, actuators, equations

SIZES = st.structures(
    lambda bound: list(product(range(1, bound + 1), repeat=2)),
    name="sizes of two controllable or two observable pairs (no more channels than the largest n; decided in "
    "multicompanion form, then carried to every basis)",
    order=lambda size: size[0],
)
EITHER = st.choices([False, True])

View = Callable[[Actuators], Placements]


class Instance(NamedTuple):
    """Pairs for which to decide the statement or, if there are ``bases``, to follow it into those."""

    pairs: Placements
    bases: tuple[Matrix, Matrix] | None = None


def _pair(draw: st.Draw, n: int, m: int, is_free: bool) -> tuple[Matrix, Matrix]:
    """Free entries, or any multicompanion form."""
    if is_free:
        return draw(st.matrices(n)), draw(st.matrices(n, m))
    indices = draw(st.choices(nu for nu in product(range(n + 1), repeat=m) if sum(nu) == n))
    form = draw(st.multicompanion_invariants(indices=indices, outputs=0)).system()
    return form.A, form.B


@st.composite
def _for_a_proof(draw: st.Draw, view: View) -> Instance:
    (n, m), is_moved = draw(SIZES), draw(EITHER)
    first, second = (_pair(draw, n, m, is_moved) for _ in range(2))
    if not is_moved:
        return Instance(view(Actuators(*first, *second)))
    T = draw(st.group_elements(n))
    return Instance(view(Actuators(*first, *second)), draw(st.choices([(T, eye(n)), (eye(n), T)])))


@st.composite
def _for_a_search(draw: st.Draw, view: View, loose: int) -> Instance:
    pairs = draw(actuators(EITHER, loose, similar=st.choices([True, True, True, False])))
    if draw(st.choices([True] * 7 + [False])):
        return Instance(view(pairs))
    bases = st.invertible_matrices(pairs.A1.nrows)
    return Instance(view(pairs), (draw(bases), draw(bases)))


def instances(view: View, loose: int) -> Any:
    """Controllable pairs, similar or not, seen through ``view``. In a search, pair ``loose`` is any pair."""
    return st.two_routes(_for_a_proof(view), _for_a_search(view, loose))


def _carries_over(pairs: Placements, T1: Matrix, T2: Matrix) -> Check:
    """The new bases take S to T₂S T₁⁻¹, which is nonsingular if S is, and vec S to Q vec S."""
    (moved, lower), Q = pairs.in_bases(T1, T2), kron(T1.inverse().T, T2)
    P, (L, v), (moved_L, moved_v) = block_diag(Q, lower), equations(pairs), equations(moved)
    return all_of(
        holds(P.is_invertible(), "P and Q are invertible"),
        equal((moved.X() @ Q, moved.target()), (P @ pairs.X(), P @ pairs.target()), names=("X′Q", "P X")),
        equal((moved_L @ Q, moved_v), (P @ L, P @ v), names=("new equations", "P times the old")),
    )


def in_every_basis(statement: Callable[[Placements], Check]) -> Callable[[Instance], Check]:
    """For a ``statement`` about the ranks of the equations, and about which solutions are singular."""
    return lambda case: _carries_over(case.pairs, *case.bases) if case.bases else statement(case.pairs)


def decided(classes: dict[str, Callable[[Any], bool]]) -> dict[str, Callable[[Instance], bool]]:
    """These classes of pairs, among the instances that decide the statement."""

    def restricted(test: Callable[[Any], bool]) -> Callable[[Instance], bool]:
        return lambda case: not case.bases and test(case.pairs)

    return {name: restricted(test) for name, test in classes.items()}
