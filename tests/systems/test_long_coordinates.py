"""A large model whose entries are long only because of its coordinates."""

from random import Random

from equivcheck.algebra import eye, monic
from equivcheck.systems import StateSpace
from equivcheck.systems.large import LargeModel

from ..algebra.samples import constant


def test_poles_and_zeros_are_those_in_short_coordinates():
    rng, n = Random(0), 33
    model = StateSpace(*(constant(rng, *shape) for shape in ((n, n), (n, 2), (2, n))), eye(2))
    long = model.transformed(constant(rng, n, n, range(-99, 100)))
    large = LargeModel.of(long.A, long.B, long.C, long.D, False)
    assert large.modes.polynomial == model.A.charpoly()
    assert large.pencil.zeros.polynomial == monic((model.A - model.B @ model.C).charpoly())
