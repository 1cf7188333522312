import pytest
from hypothesis import find, given

from equivcheck import compare
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, hstack, s, vstack
from equivcheck.errors import EquivcheckError
from equivcheck.systems import (
    StateSpace,
    SystemMatrix,
    ZeroStructure,
    full_equivalence_failures,
    matrix_equivalence_failures,
)

from .samples import sample


@given(st.system_matrices(size=2, inputs=3, outputs=st.choices([0, 1]), degree=2))
def test_systems_have_the_shape_asked_for(system):
    assert (system.size, system.inputs) == (2, 3) and system.outputs < 2
    assert system.matrix().degree() <= 2 and system.T.det()


def test_systems_shrink_to_the_simplest_and_reach_infinite_decoupling_zeros():
    assert find(st.system_matrices(), lambda system: True).matrix() == PolyMatrix("1, 0; 0, 0")
    assert find(st.system_matrices(), lambda system: system.input_decoupling_zeros().infinite).size <= 2


@given(st.fully_equivalent_pairs())
def test_equivalent_pairs_come_with_a_witness(pair):
    assert full_equivalence_failures(pair.P1, pair.P2, *pair.witness) == []


@given(st.fuhrmann_only_pairs())
def test_fuhrmann_pairs_are_coprime_but_differ_at_infinity(pair):
    P1, P2, left, right = pair.P1.matrix(), pair.P2.matrix(), pair.witness.left(), pair.witness.right()
    assert left @ P1 == P2 @ right
    assert hstack(left, P2).invariant_factors() == (1,) * P2.nrows
    assert vstack(P1, right).invariant_factors() == (1,) * P1.ncols
    assert full_equivalence_failures(pair.P1, pair.P2, *pair.witness)
    assert not compare(pair.P1, pair.P2, under="fse").equivalent


@pytest.mark.parametrize("pairs", [st.fully_equivalent_pairs, st.fuhrmann_only_pairs])
@pytest.mark.parametrize(
    "system", [StateSpace("1", "2", "3", sample_time=1), SystemMatrix.from_matrix("s", 0)]
)
def test_pairs_are_built_on_the_given_system(pairs, system):
    for P1, P2, _ in sample(pairs(system=system), 15):
        assert P1.transfer_matrix() == P2.transfer_matrix() == system.transfer_matrix()


@pytest.mark.parametrize(
    ("unexcited", "unseen"),
    [
        (ZeroStructure(), ZeroStructure()),
        (ZeroStructure([s, s**2], [1]), ZeroStructure()),
        (ZeroStructure([], [1, 2]), ZeroStructure([s**2 + 1])),
        (ZeroStructure([s], [1]), ZeroStructure([s], [2])),
    ],
)
def test_planted_decoupling_zeros_come_out(unexcited, unseen):
    @given(st.systems_with_decoupling_zeros(input_zeros=unexcited, output_zeros=unseen))
    def planted(system):
        form = system.normalized()
        assert ZeroStructure.of(hstack(form.T, form.U)) == unexcited
        assert ZeroStructure.of(vstack(form.T, form.V)) == unseen

    planted()


@pytest.mark.parametrize("zeros", [ZeroStructure([s**2]), ZeroStructure([], [2])])
def test_none_some_or_all_of_the_common_zeros_belong_to_modes_hidden_twice(zeros):
    systems = sample(st.systems_with_decoupling_zeros(input_zeros=zeros, output_zeros=zeros), 15)
    hidden = {x.generalized_order() - x.transfer_matrix().mcmillan_degree() for x in systems}
    assert hidden == {2, 3, 4}


def test_lemma_12_fails_on_the_pairs_if_the_definition_allows_zeros_at_infinity(monkeypatch):
    def failures(*link):
        return [x for x in matrix_equivalence_failures(*link) if "zero at infinity" not in x]

    monkeypatch.setattr("equivcheck.strategies.equivalences.matrix_equivalence_failures", failures)
    assert any(
        x.P1.generalized_order() != x.P2.generalized_order() for x in sample(st.fully_equivalent_pairs(), 100)
    )


def test_bad_arguments_are_refused():
    with pytest.raises(EquivcheckError, match="degree must be a whole number"):
        st.system_matrices(degree=-1)
    with pytest.raises(EquivcheckError, match="input_zeros must be a ZeroStructure"):
        st.systems_with_decoupling_zeros(input_zeros=[1])
    with pytest.raises(EquivcheckError, match="has a system matrix"):
        st.fully_equivalent_pairs(system="s")
    with pytest.raises(EquivcheckError, match="only one generalized order"):
        find(st.fuhrmann_only_pairs(system=SystemMatrix([], [], [], [])), lambda pair: True)
