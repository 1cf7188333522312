"""What was prescribed is what comes out, by SymPy and the definitions rather than by the engine."""

from itertools import combinations, pairwise
from random import Random

import pytest
import sympy
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as hs
from sympy.polys.matrices import DomainMatrix

from equivcheck import EquivcheckError
from equivcheck import strategies as st
from equivcheck.algebra import KroneckerStructure, eye, polynomial, s
from equivcheck.strategies.drawing import MAX_ORDER
from equivcheck.systems import brunovsky_pair

x = sympy.Symbol("s")
few = settings(max_examples=25)
small_lists = st.index_lists(max_order=5, max_length=3, min_index=0, ascending=False)


def scalar(entry):
    coefficients = polynomial(entry).coeffs()
    return sum((sympy.Rational(int(c.p), int(c.q)) * x**k for k, c in enumerate(coefficients)), sympy.S(0))


def to_sympy(M):
    return sympy.Matrix(*M.shape, [scalar(entry) for row in M.rows for entry in row])


def rank(M):
    return DomainMatrix.from_Matrix(M).to_field().rank() if all(M.shape) else 0


def det(M):
    M = DomainMatrix.from_Matrix(M)
    return M.domain.to_sympy(M.det())


def minors_gcd(M, k):
    places = [
        (list(i), list(j)) for i in combinations(range(M.rows), k) for j in combinations(range(M.cols), k)
    ]
    return sympy.Poly(sympy.gcd_list([det(M[i, j]) for i, j in places]), x).monic().as_expr()


def indices_by_definition(A, B):
    """Keep each of b₁, …, bₘ, Ab₁, … that is independent of those before it."""
    A, B = to_sympy(A), to_sympy(B)
    kept, counts = sympy.zeros(A.rows, 0), [0] * B.cols
    for _ in range(A.rows):
        for j in range(B.cols):
            if rank(kept.row_join(B[:, j])) > kept.cols:
                kept, counts[j] = kept.row_join(B[:, j]), counts[j] + 1
        B = A * B
    return tuple(counts)


def members(strategy, max_order):
    class Lister(st.Draw):
        def _structure(self, family):
            return list(family.members(max_order))

    return Lister(None)(strategy)


def test_index_lists_are_all_the_partitions_smallest_first():
    lists = members(st.index_lists(), 10)
    assert len(set(lists)) == len(lists) == sum(sympy.partition(n) for n in range(1, 11))
    assert lists[:4] == [(1,), (2,), (1, 1), (3,)]
    assert all(list(indices) == sorted(indices) for indices in lists)
    assert all(sum(a) <= sum(b) for a, b in pairwise(lists))


def test_index_lists_keep_to_their_bounds():
    assert len(members(st.index_lists(ascending=False), 6)) == 2**6 - 1
    assert members(st.index_lists(min_length=2, max_length=2, min_index=2), 5) == [(2, 2), (2, 3)]
    assert members(st.index_lists(min_index=0, max_order=1), 5) == [(1,), (0, 1), (0, 0, 1)]
    assert members(st.index_lists(min_order=4, max_length=1), 2) == [(4,)]
    assert members(st.orders(min_order=0, max_order=2), 8) == [0, 1, 2]


@given(st.orders())
def test_the_default_bound_holds_under_plain_hypothesis(n):
    assert 1 <= n <= MAX_ORDER.get() == 8


@few
@given(hs.data(), small_lists)
def test_pairs_have_the_prescribed_indices(data, indices):
    pair = data.draw(st.controllable_pairs(indices=indices))
    assert sorted(indices_by_definition(pair.A, pair.B)) == sorted(indices)
    pair = data.draw(st.controllable_pairs(indices=indices, ordered=True))
    assert indices_by_definition(pair.A, pair.B) == indices
    pair = data.draw(st.observable_pairs(indices=indices, ordered=True))
    assert indices_by_definition(pair.A.T, pair.C.T) == indices


@few
@given(hs.data(), small_lists, st.choices([1, 2]))
def test_minimal_systems_are_minimal(data, indices, outputs):
    system = data.draw(st.minimal_systems(indices=indices, outputs=outputs, ordered=True))
    assert indices_by_definition(system.A, system.B) == indices
    assert sum(indices_by_definition(system.A.T, system.C.T)) == system.order
    assert system.D.shape == (outputs, len(indices))


@few
@given(hs.data(), small_lists, st.choices([0, 1, 2]))
def test_partly_controllable_pairs_hide_their_states(data, indices, hidden):
    pair = data.draw(st.partly_controllable_pairs(indices=indices, hidden=hidden))
    assert pair.order == sum(indices) + hidden
    assert sorted(indices_by_definition(pair.A, pair.B)) == sorted(indices)


@few
@given(hs.data(), st.invariant_factor_lists(degrees=st.index_lists(max_order=4)))
def test_invariant_factors_are_the_quotients_of_the_minors(data, factors):
    A = to_sympy(data.draw(st.matrices_with_invariant_factors(factors)))
    divisors = [1, *(minors_gcd(x * sympy.eye(A.rows) - A, k) for k in range(1, A.rows + 1))]
    found = [sympy.cancel(b / a) for a, b in pairwise(divisors)]
    assert [f for f in found if f != 1] == [scalar(f) for f in factors]


@given(
    st.invertible_matrices(st.orders(min_order=0)) | st.unimodular_matrices(st.orders(max_order=4), degree=2)
)
def test_invertible_and_unimodular_matrices_have_constant_determinants(M):
    value = det(to_sympy(M))
    assert value.is_Rational and value != 0


@given(hs.data(), small_lists)
def test_structured_matrices_keep_their_degrees(data, sigma):
    unimodular = data.draw(st.structured_unimodular_matrices(sigma))
    assert det(to_sympy(unimodular)).is_Rational and det(to_sympy(unimodular)) != 0
    for U in map(to_sympy, [unimodular, data.draw(st.structured_matrices(sigma))]):
        assert all(
            sympy.degree(U[i, j], x) <= b - a for i, a in enumerate(sigma) for j, b in enumerate(sigma)
        )


@few
@given(hs.data(), small_lists)
def test_minimal_bases_are_irreducible_and_column_reduced(data, degrees):
    P = to_sympy(data.draw(st.minimal_bases(degrees=degrees)))
    assert tuple(max(sympy.degree(p, x) for p in P[:, j]) for j in range(P.cols)) == degrees
    assert rank(sympy.Matrix(*P.shape, lambda i, j: P[i, j].coeff(x, degrees[j]))) == P.cols
    assert minors_gcd(P, P.cols) == 1


@few
@given(hs.data(), st.kronecker_structures())
def test_pencils_have_the_prescribed_blocks(data, structure):
    pencil = data.draw(st.pencils(structure))
    assert pencil.kronecker_structure() == structure
    P = to_sympy(pencil)
    assert (P.cols - rank(P), P.rows - rank(P)) == (len(structure.right_indices), len(structure.left_indices))


def test_shrinking_ends_at_the_plain_structure():
    quiet = settings(database=None, derandomize=True)
    assert find(st.controllable_pairs(indices=(2, 3)), lambda _: True, settings=quiet) == brunovsky_pair(
        (2, 3)
    )
    assert find(st.controllable_pairs(), lambda pair: pair.inputs > 1, settings=quiet) == brunovsky_pair(
        (1, 1)
    )
    assert find(st.structured_unimodular_matrices((1, 1, 3)), lambda _: True, settings=quiet) == eye(3)
    blocks = KroneckerStructure((1,), (), (2,), (s,))
    assert find(st.pencils(blocks), lambda _: True, settings=quiet) == blocks.pencil()


@pytest.mark.parametrize("seed", range(2))
def test_plain_hypothesis_finds_the_least_order_of_the_tutorials_conjecture(seed):
    def needs_more_blocks(pair):
        return max(pair.controllability_indices()) > -(-pair.order // pair.inputs)

    quiet = settings(
        database=None, derandomize=False, max_examples=500, phases=[Phase.generate, Phase.shrink]
    )
    found = find(st.controllable_pairs(), needs_more_blocks, random=Random(seed), settings=quiet)
    assert found == brunovsky_pair((1, 3))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: st.controllable_pairs(indices=(2, -1)), "at least 0, not -1"),
        (lambda: st.controllable_pairs(indices=3), "a list of whole numbers"),
        (lambda: st.minimal_systems(outputs=0), "outputs must be"),
        (lambda: st.index_lists(min_order=4, max_order=3), "max_order must be"),
        (lambda: st.index_lists(min_length=3, min_index=2, max_order=5), "exceed"),
        (lambda: st.matrices(2, 1.5), "ncols must be"),
        (lambda: st.minimal_bases(degrees=(1, 2), nrows=2), "at least 3 rows"),
        (lambda: st.matrices_with_invariant_factors([s + 1, s**2]), "divides the next"),
        (lambda: st.polynomial_matrices([1, 2]), "a table"),
        (lambda: st.choices([]), "at least one"),
        (lambda: st.pencils((1, 2)), "KroneckerStructure"),
    ],
)
def test_arguments_are_validated_at_once(make, cause):
    with pytest.raises(EquivcheckError, match=cause):
        make()
