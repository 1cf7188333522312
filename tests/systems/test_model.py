import pickle
from dataclasses import fields, replace

import pytest

from equivcheck import EquivcheckError, algebra, systems
from equivcheck.systems import Descriptor, LeftMFD, RightMFD, StateSpace, SystemMatrix


@pytest.mark.parametrize("kind", [StateSpace, Descriptor, RightMFD, LeftMFD, SystemMatrix])
def test_models_are_immutable_values(kind):
    ones = ["1"] * len(fields(kind))
    model, other = kind(*ones), kind("2", *ones[1:])
    assert len({model, kind(*ones), pickle.loads(pickle.dumps(model)), other}) == 2
    for name, M in other.matrices().items():
        with pytest.raises(AttributeError):
            setattr(model, name, M)


def every_kind(sample_time):
    plant = StateSpace("0, 1; -2, -3", "0; 1", "5, 1", sample_time=sample_time)
    implicit, G = Descriptor.from_state_space(plant), plant.transfer_matrix()
    return plant, implicit, plant.right_mfd(), plant.left_mfd(), SystemMatrix.from_model(implicit), G


@pytest.mark.parametrize("sample_time", [None, "1/10", "unspecified"])
def test_the_sample_time_is_part_of_the_value(sample_time):
    for model in every_kind(sample_time):
        assert str(model.sample_time) == str(sample_time) and model != model.with_sample_time(7)
        assert pickle.loads(pickle.dumps(model)) == model == eval(repr(model), vars(systems) | vars(algebra))
        assert model.dual().dual() == model and len({model, model.with_sample_time(sample_time)}) == 1


def test_every_construction_keeps_the_sample_time():
    models = plant, implicit, right, _, rosenbrock, G = every_kind(2)
    made = [
        *(model.transfer_matrix() for model in models),
        *map(SystemMatrix.from_model, models[:-1]),
        *map(systems.minreal, models),
        *(plant.transformed("1, 1; 0, 1"), implicit.transformed(plant.A, plant.A), replace(plant, D=1)),
        *(plant.kalman_decomposition()[0], plant.controller_form()[0], plant.observer_form()[0]),
        *(plant.brunovsky_form()[0], systems.multicompanion_form(plant)[0], implicit.canonical_form()[0]),
        systems.state_invariants(plant).of_fraction().fraction(),
        systems.fraction_invariants(right).of_system().system(),
        systems.canonical_fraction(right)[0],
        *(rosenbrock.normalized(), rosenbrock.pencil_reduction()[0], rosenbrock.state_space()),
        *(systems.right_mfd(G), systems.left_mfd(G), systems.minimal_realization(G)),
        *(systems.echelon_fraction(right), systems.descriptor_realization(G), rosenbrock.descriptor()),
        *(G.T, G[:1, :], G.inverse(), G @ G, G**2, 1 / G, G + plant.D),
    ]
    assert [model.sample_time for model in made] == [2] * len(made)


def test_discrete_models_show_z():
    for model in every_kind("unspecified")[2:]:
        assert "z" in str(model) and "z" in model.to_latex() and "s^" not in str(model) + model.to_latex()


@pytest.mark.parametrize("bad", [0, -1, True, "soon", "s", [1], float("nan")])
def test_a_sample_time_is_positive(bad):
    with pytest.raises(EquivcheckError, match="a sample time is a positive number"):
        StateSpace(1, sample_time=bad)
