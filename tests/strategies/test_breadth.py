"""Each public strategy refutes a false claim that a narrower one would let through."""

import pytest

from equivcheck import strategies as st
from equivcheck.algebra import eye, inertia, irreducible_factors, rational
from equivcheck.claims import holds
from equivcheck.claims.search.sampling import Search

HALF = rational("1/2")


def entries(M):
    return [x for row in M.rows for x in row]


def zero_indices(structure):
    return structure.right_indices.count(0) + structure.left_indices.count(0)


def hidden_once(system):
    parts = [system.transmission_poles(), system.input_decoupling_zeros(), system.output_decoupling_zeros()]
    return system.system_poles().count() == sum(part.count() for part in parts)


def excess(pair):
    return pair.P2.generalized_order() - pair.P1.generalized_order()


def degree_gap(pair):
    return pair.P2.matrix().degree() - pair.P1.matrix().degree()


@st.composite
def sums(draw):
    return draw(st.matrices(1)) + draw(st.matrices(1))


FALSE = [
    ("choices", st.choices(range(7)), lambda k: k != 5),
    ("composite", sums(), lambda A: A[0, 0].q == 1),
    ("controllable_pairs", st.controllable_pairs(), lambda x: x.A.rank() >= x.order - 1),
    ("descriptor_systems", st.descriptor_systems(), lambda x: not x.E.is_invertible()),
    ("fuhrmann_only_pairs", st.fuhrmann_only_pairs(), lambda pair: excess(pair) != 0),
    ("fuhrmann_only_pairs", st.fuhrmann_only_pairs(), lambda pair: excess(pair) >= 0),
    ("fully_equivalent_pairs", st.fully_equivalent_pairs(), lambda pair: degree_gap(pair) > -2),
    ("fully_equivalent_pairs", st.fully_equivalent_pairs(), lambda pair: pair.P1.size < pair.P2.size + 5),
    ("group_elements", st.group_elements(2), lambda S: S[0, 0] != 0),
    ("index_lists", st.index_lists(), lambda indices: len(set(indices)) < 3),
    ("invariant_factor_lists", st.invariant_factor_lists(), lambda factors: factors[-1](-3) != 0),
    (
        "invariant_factor_lists",
        st.invariant_factor_lists(),
        lambda factors: all(f.degree() < 4 for f, _ in irreducible_factors(factors[-1])),
    ),
    ("invariant_factor_lists", st.invariant_factor_lists(), lambda factors: factors[-1](7) != 0),
    ("invertible_matrices", st.invertible_matrices(4), lambda S: 0 in entries(S)),
    ("matrices", st.matrices(2), lambda A: not all(0 < abs(x) < 1 for x in entries(A))),
    ("minimal_systems", st.minimal_systems(), lambda x: x.D != 0 or x.C @ x.B != 0 or x.C @ x.A @ x.B != 0),
    ("polynomial_matrices", st.polynomial_matrices([[1, 1]] * 2), lambda P: P.det() != 0 or 0 in entries(P)),
    ("invertible_matrices", st.invertible_matrices(3), lambda S: abs(S.det()) >= 1),
    ("kronecker_structures", st.kronecker_structures(), lambda x: zero_indices(x) < 7),
    ("marginally_stable_systems", st.marginally_stable_systems(), lambda x: x.A.det() == 0),
    ("marginally_stable_systems", st.marginally_stable_systems(sample_time=1), lambda x: x.A.charpoly()(-1)),
    ("matrices", st.matrices(2), lambda A: (eye(2) - 3 * A).is_invertible()),
    ("matrices", st.matrices(2), lambda A: max(entries(A)) < 10**6),
    ("matrices", st.matrices(4), lambda A: A != A.T or A.rank() < 3),
    ("matrices_with_invariant_factors", st.matrices_with_invariant_factors(), lambda A: A.det().q == 1),
    ("minimal_bases", st.minimal_bases(), lambda P: all(x.q == 1 for x in entries(P(0)))),
    (
        "minimal_descriptor_systems",
        st.minimal_descriptor_systems(indices=(1,)),
        lambda x: x.pencil().det()(-2) != 0,
    ),
    ("minimal_systems", st.minimal_systems(), lambda x: x.C.rank() == x.outputs or x.outputs > x.order),
    ("multicompanion_invariants", st.multicompanion_invariants(), lambda x: HALF not in entries(x.alpha)),
    ("nonproper_fractions", st.nonproper_fractions(), lambda x: x.D.det().degree() > 0),
    ("observable_pairs", st.observable_pairs(), lambda x: x.A.trace() < 100),
    ("orders", st.orders(), lambda n: n < 8),
    ("partly_controllable_pairs", st.partly_controllable_pairs(), lambda x: x.A.charpoly()(HALF) != 0),
    ("pencils", st.pencils(), lambda P: P.left_minimal_indices().count(0) < 3),
    ("polynomial_matrices", st.polynomial_matrices([[1]]), lambda P: P[0, 0][1].q == 1),
    ("scalars", st.scalars(1), lambda x: x[0] != -10),
    ("scalars", st.scalars(3, sparse=True), lambda x: max(x) < 6),
    ("stable_systems", st.stable_systems(), lambda x: inertia(x.A + x.A.T).positive == 0),
    ("stable_systems", st.stable_systems(sample_time=1), lambda x: len(x.A.invariant_factors()) == 1),
    (
        "strictly_proper_fractions",
        st.strictly_proper_fractions(),
        lambda x: x.composite().zero_polynomial() == 1,
    ),
    ("structured_matrices", st.structured_matrices(), lambda U: U.det() == 0 or abs(U.det()[0]) >= 1),
    ("structured_unimodular_matrices", st.structured_unimodular_matrices(), lambda U: abs(U.det()[0]) >= 1),
    ("structures", st.structures(range), lambda k: k < 7),
    ("such_that", st.such_that(st.matrices(1), lambda A: A[0, 0] > 0), lambda A: A[0, 0] >= 1),
    ("symmetric_matrices", st.symmetric_matrices(4), lambda M: inertia(M) != (4, 0, 0)),
    ("system_matrices", st.system_matrices(), lambda x: not x.output_decoupling_zeros().infinite),
    ("systems_with_decoupling_zeros", st.systems_with_decoupling_zeros(), hidden_once),
    (
        "systems_with_decoupling_zeros",
        st.systems_with_decoupling_zeros(),
        lambda x: x.inputs + x.outputs > 2 or x.is_strongly_irreducible(),
    ),
    ("systems_with_zeros", st.systems_with_zeros(), lambda x: x.transfer_matrix().rank() == min(x.D.shape)),
    ("two_routes", st.two_routes(st.choices([0]), st.choices([0, 1])), lambda k: k == 0),
    # The corner of a product S L(s) U(s) has no higher degree than L.
    ("unimodular_matrices", st.unimodular_matrices(2), lambda U: min(U.column_degrees()) < 2),
]


def test_every_public_strategy_has_a_false_claim():
    assert {name for name, *_ in FALSE} == set(st.__all__) - {"Draw", "SystemPair"}


@pytest.mark.parametrize(("name", "strategy", "statement"), FALSE, ids=[name for name, *_ in FALSE])
def test_a_false_claim_is_refuted(name, strategy, statement):
    assert Search(strategy, lambda case: holds(statement(case)), name).run([None] * 200)


def test_most_entries_are_small_and_scalars_are_integers():
    drawn = []
    Search(st.scalars(4), lambda x: drawn.extend(x), "").run([None] * 200)
    assert all(type(x) is int for x in drawn)
    assert 0.75 < sum(abs(x) <= 5 for x in drawn) / len(drawn) < 0.95
