import pytest
from hypothesis import Phase, find, given, settings

from equivcheck import strategies as st
from equivcheck.errors import EquivcheckError

seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("strategy", [st.multicompanion_invariants, st.strictly_proper_fractions])
def test_arguments_are_validated_at_once(strategy):
    with pytest.raises(EquivcheckError, match="indices"):
        strategy(indices=(1, -1))
    with pytest.raises(EquivcheckError, match="outputs"):
        strategy(outputs=-1)


@seeded
@given(st.multicompanion_invariants(indices=(3, 0, 1, 2), outputs=3))
def test_the_form_has_the_prescribed_indices_input_by_input(invariants):
    system = invariants.system()
    kept = [column % 4 for column in system.controllability_matrix().rref()[1]]
    assert ([kept.count(i) for i in range(4)], system.outputs) == ([3, 0, 1, 2], 3)


def test_every_free_entry_of_alpha_is_reached():
    def nonzero(invariants):
        return sum(1 for row in invariants.alpha for entry in row if entry)

    wide = settings(seeded, max_examples=300, phases=[Phase.generate])
    assert (
        nonzero(find(st.multicompanion_invariants(indices=(2, 1)), lambda x: nonzero(x) > 5, settings=wide))
        == 6
    )


@seeded
@given(st.strictly_proper_fractions(indices=(2, 0, 1)))
def test_a_fraction_is_strictly_proper_with_the_prescribed_degrees(fraction):
    assert fraction.transfer_matrix().is_strictly_proper()
    assert fraction.D.popov_form().column_degrees() == (0, 1, 2)


@seeded
@given(st.strictly_proper_fractions(indices=(2, 1), outputs=3, column_reduced=True))
def test_a_column_reduced_fraction_keeps_the_order_of_its_degrees(fraction):
    assert (fraction.D.column_degrees(), fraction.D.det().degree(), fraction.N.nrows) == ((2, 1), 3, 3)
