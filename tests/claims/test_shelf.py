"""Claims share drawn cases, and no result shows it."""

from dataclasses import dataclass
from functools import cached_property

import pytest
import sympy

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.claims import Foil
from equivcheck.claims.running.ledger import Ledger, check_claim
from equivcheck.claims.running.order import Order
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.search.shelf import Shelf, make_of

FEW = Settings(examples=20)
DRAWN = []


@st.composite
def counted(draw, n):
    DRAWN.append(n)
    return draw(st.matrices(n))


def result(function, given, shelf, **options):
    return check_claim(claim("x", given, **options)(function), FEW, [], shelf) | {"seconds": 0}


def test_equal_strategies_are_drawn_once_and_give_the_same_results():
    shelf, foils = Shelf(), [Foil("singular", check=lambda A: A.det() == 0)]
    alone = result(lambda A: A.T.T == A, counted(3), None, foils=foils)
    refuted = result(lambda A: A == A.T, counted(3), None)
    result(lambda M: True, counted(3), shelf)
    DRAWN.clear()
    assert result(lambda A: A.T.T == A, counted(3), shelf, foils=foils) == alone
    assert not DRAWN
    assert result(lambda A: A == A.T, counted(3), shelf) == refuted
    assert result(lambda A: A.nrows == 2, counted(2), shelf)["verdict"] == "holds"


def test_a_make_tells_strategies_apart():
    def variants():
        yield from (st.matrices(2), st.matrices(2, 2), st.matrices(2, sparse=True), st.matrices(st.orders()))
        yield from (st.orders(max_order=k) for k in (2, 3))
        yield from (st.choices([x]) for x in (1, True, "1", (1,), [1], {1: 1}, {1: 2}))
        yield from (st.scalars(1).map(lambda x, k=k: x * k) for k in (1, 2))
        yield from (st.controllable_pairs(), st.observable_pairs(), st.controllable_pairs(ordered=True))

    makes = list(map(make_of, variants()))
    assert len(set(makes)) == len(makes)
    assert makes == list(map(make_of, variants()))


@dataclass(frozen=True)
class Caching:
    values: tuple

    @cached_property
    def items(self):
        return list(self.values)


@dataclass(eq=False, slots=True)
class Slotted:
    items: list


@pytest.mark.parametrize(
    ("given", "items"),
    [
        (st.scalars(3), lambda x: x),
        (st.scalars(3).map(lambda x: Caching(tuple(x))), lambda x: x.items),
        (st.scalars(3).map(Slotted), lambda x: x.items),
        (st.scalars(3).map(sympy.Matrix), lambda x: x),
    ],
)
def test_what_one_claim_does_to_its_case_reaches_no_other(given, items):
    def spoils(case):
        items(case)[0] = sympy.pi
        return True

    shelf = Shelf()
    assert result(spoils, given, shelf)["verdict"] == "holds"
    assert result(lambda case: items(case)[0] is not sympy.pi, given, shelf)["verdict"] == "holds"


def test_a_worker_stays_with_its_strategy_and_central_results_come_first():
    sizes = {"a": 1, "b": 1, "c": 2, "d": 2, "e": 3}
    claims = [claim(id, st.matrices(n), central="It" if id == "e" else None)(bool) for id, n in sizes.items()]
    order = Order([Ledger(x, FEW, [], lambda *_: True) for x in claims], is_timed=False)
    chosen = [order.choose() for _ in range(3)]
    order.finished(chosen[2][0])
    chosen += [order.choose() for _ in range(2)]
    assert [step.claim for _, step in chosen] == list("eacdb")
    assert order.choose() is None
