"""``compare`` on the 270-state model of the space station, against copies of it."""

import time
from random import Random

import pytest
from flint import fmpq, fmpq_mat

from equivcheck import Matrix, StateSpace, compare, load

from .figures import duration


def relabelled(model):
    rng, S = Random(1), fmpq_mat(model.order, model.order)
    for i, j in enumerate(rng.sample(range(model.order), model.order)):
        S[i, j] = fmpq(rng.choice([1, 3, -5, 7]), rng.choice([1, 2, 10]))
    return model.transformed(Matrix.from_flint(S))


def rounded(model):
    matrices = relabelled(model).matrices().values()
    return StateSpace(*([[float(x) for x in row] for row in M] for M in matrices))


def changed(model):
    A = fmpq_mat(model.A.flint)
    A[200, 65] += fmpq(1, 1000)
    return StateSpace(Matrix.from_flint(A), model.B, model.C, model.D)


COPIES = {
    "permuted and scaled": relabelled,
    "the same, rounded to doubles": rounded,
    "one entry changed": changed,
}


@pytest.mark.parametrize("relation", ["similarity", "transfer"])
@pytest.mark.parametrize("copy", COPIES)
def test_compare(copy, relation, shared, tables):
    path = shared / "plants" / "iss.mat"
    first, second = load(path), COPIES[copy](load(path))
    start = time.process_time()
    result = compare(first, second, under=relation)
    tables["compare iss with a copy"][copy][relation] = duration(time.process_time() - start)
    assert result.equivalent is (COPIES[copy] is relabelled)
    assert result.equivalent or result.reason.within_rounding is (COPIES[copy] is rounded)
