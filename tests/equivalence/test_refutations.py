"""The certificates of a no, and certificates that were altered to prove something false."""

from copy import deepcopy

import pytest

from equivcheck import compare
from equivcheck.algebra import PolyMatrix, RationalMatrix, block_diag, companion, eye, matrix, s
from equivcheck.checker import Invalid, Malformed, check
from equivcheck.equivalence.result import EQUATIONS
from equivcheck.formats import model_to_json
from equivcheck.systems import Descriptor, LeftMFD, RightMFD, StateSpace, SystemMatrix, TransferMatrix

from .near_misses import kronecker
from .planted import Planter
from .test_certificates import accepted, bent, certified

ARGUMENTS = {
    "rse": {"shift", "blocks", "multipliers"},
    "strict": {"shift", "blocks"},
    "unimodular": {"divisor"},
    "fse": {"shift"},
}


def neighbour(rng, a):
    """A model of the same sizes with one entry changed, or with s added to it."""
    if isinstance(a, PolyMatrix):
        return a + bent(rng, a * 0) * rng.choice([1, s]) if all(a.shape) else a
    if isinstance(a, RationalMatrix):
        return a * 2
    parts = a.matrices()
    if names := [name for name, M in parts.items() if all(M.shape)]:
        name = rng.choice(names)
        parts[name] = bent(rng, parts[name])
    return a if "T" in parts and not parts["T"].det() else type(a)(**parts)


def refuted(relation, count):
    """Seeded models, each with a twin of it and the certificate that a neighbour is not equivalent to it."""
    rng = Planter(relation + " refuted")
    while count:
        a = rng.model(relation)
        b = neighbour(rng, a)
        if relation == "transfer" and isinstance(b, Descriptor) and not b.is_regular():
            continue
        if not (document := certified(a, rng.twin(b, relation), relation))["equivalent"]:
            count -= 1
            yield rng, a, document


def places(node):
    """Every (container, key) in a part of a document."""
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], (dict, list)):
            yield from places(node[key])


def alter(rng, evidence):
    node, key = rng.choice(list(places(evidence)))
    if isinstance(value := node[key], bool):
        node[key] = not value
    elif isinstance(value, int):
        node[key] = value + rng.choice([-1, 1])
    elif isinstance(value, str):
        node[key] = rng.choice(["sizes", "blocks", "shift", "trace"] if key == "argument" else "01s")
    elif isinstance(value, list):
        node[key] = rng.choice([value[1:], value + value[:1], value[::-1]])


@pytest.mark.parametrize("relation", EQUATIONS)
def test_every_no_is_certified_and_no_alteration_refutes_an_equivalent_pair(relation, is_quick):
    arguments = set()
    for rng, a, document in refuted(relation, 28 if is_quick else 40):
        assert check(document).startswith(f"not equivalent under {relation}: ")
        assert not accepted(document | {"equivalent": True})
        arguments.add(document["evidence"]["argument"])
        mine, twin = model_to_json(a), model_to_json(rng.twin(a, relation))
        for models in ([mine, mine], [mine, twin], document["models"][1:] * 2):
            forged = deepcopy(document) | {"models": models}
            if "models" in forged["evidence"] and models[0] == models[1]:  # keep the shift itself valid
                forged["evidence"]["models"] = [forged["evidence"]["models"][models[0] != mine]] * 2
            for _ in range(3):
                with pytest.raises((Invalid, Malformed)):
                    check(forged)
                alter(rng, forged["evidence"])
    assert arguments >= ARGUMENTS.get(relation, set())


def test_a_shift_with_a_spare_state_does_not_refute_fse():
    a = SystemMatrix("s + 1", "1", "1")
    document = certified(a, SystemMatrix("s + 2", "1", "1"), "fse")
    least = document["evidence"]["models"][0]
    padded = least | {
        "J": block_diag(matrix(least["J"]), eye(1) * 0).to_strings(),
        "B": [*least["B"], ["0", "0"]],
        "X": [*least["X"], ["0", "0"]],
        "C": [[*row, "0"] for row in least["C"]],
    }
    evidence = document["evidence"] | {"models": [least, padded], "then": {"argument": "sizes"}}
    with pytest.raises(Invalid, match="more states than P needs"):
        check(document | {"models": [model_to_json(a)] * 2, "evidence": evidence})


@pytest.mark.parametrize(
    ("name", "words"), [("inverse", "inverse"), ("J", "X is not"), ("B", "X is not"), ("C", "do not realise")]
)
def test_a_shift_must_be_that_of_the_model(name, words):
    document = certified(SystemMatrix("s + 1", "1", "1"), SystemMatrix("s + 2", "1", "1"), "fse")
    document["evidence"]["models"][0][name][0][0] = "7"
    with pytest.raises(Invalid, match=words):
        check(document)


def test_a_multiple_of_the_divisor_is_no_remainder():
    document = certified(PolyMatrix("s"), PolyMatrix("1"), "unimodular")
    evidence = document["evidence"] | {"q2": [["0"]], "swap": False}
    with pytest.raises(Invalid, match="no remainder"):
        check(document | {"models": [{"P": [["s"]]}] * 2, "evidence": evidence})


@pytest.mark.parametrize(
    ("relation", "a", "b"),
    [
        ("strict", kronecker([1], factors=[s**5 + s + 3]), kronecker([1], factors=[s**5 + s + 5])),
        ("strict", kronecker([0], infinite=[2]), kronecker([0], factors=[s**2])),
        ("strict", kronecker([0], infinite=[1], factors=[s]), kronecker([0], factors=[s, s])),
        ("unimodular", PolyMatrix("1; 0"), PolyMatrix("0; 1")),
        ("unimodular", PolyMatrix("0, 0"), PolyMatrix("0, s")),
        ("rse", Descriptor("0", "0", "1", "1", "1"), Descriptor("0", "0", "1", "1", "2")),
        ("rse", Descriptor("1", "0", "1", "1"), StateSpace("0", "1", "2")),
        ("fse", StateSpace("0", "1", "1"), StateSpace(companion(s**2), "1; 0", "1, 0")),
        ("fse", StateSpace("0", "1", "1"), LeftMFD("s", "s^2")),
        ("fse", Descriptor("0", "1", "1", "1"), Descriptor(companion(s**2), eye(2), "1; 0", "1, 0")),
    ],
)
def test_rare_differences(relation, a, b):
    for document in (certified(a, b, relation), certified(b, a, relation)):
        assert check(document).startswith(f"not equivalent under {relation}: ")


def test_witnesses_of_a_higher_degree_than_model_files_may_have():
    assert accepted(certified(PolyMatrix("1, s^600; 0, 1"), PolyMatrix("1, 0; s^600, 1"), "unimodular"))


@pytest.mark.parametrize(
    ("relation", "model", "words"),
    [
        ("transfer", {"N": [["1", "1"]], "D": [["s", "s"], ["1", "1"]]}, "defines no system"),
        ("unimodular", {"N": [["1", "1"]], "D": [["s", "s"], ["1", "1"]]}, "defines no system"),
        ("fse", {"NL": [["1", "1"]], "DL": [["0"]]}, "defines no system"),
        ("fse", {"E": [["0"]], "A": [["0"]], "B": [["1", "1"]]}, "defines no system"),
        ("transfer", {"A": [["1"]], "B": [["1"], ["1"]]}, "do not fit"),
        ("transfer", {"G": [["1", "1"]], "sample_time": "0"}, "positive"),
        ("strict", {"P": [["s^2", "1"]]}, "degree at most 1"),
    ],
)
def test_both_models_are_validated_before_any_argument(relation, model, words):
    other = {"P": [["s"]]} if relation == "strict" else model_to_json(RightMFD("1", "s"))
    evidence = {"argument": "transfer" if relation == "transfer" else "sizes"}
    for models in ([model, other], [other, model]):
        with pytest.raises(Invalid, match=words):
            check(
                {
                    "format": 2,
                    "relation": relation,
                    "equivalent": False,
                    "models": models,
                    "evidence": evidence,
                }
            )


@pytest.mark.parametrize("relation", ["similarity", "rse", "fse", "transfer", "feedback", "unimodular"])
@pytest.mark.parametrize(
    "times", [(None, "1/10"), ("1/10", "1/5"), ("unspecified", 1), ("unspecified", None)]
)
def test_models_in_different_time_bases_are_not_equivalent(relation, times):
    model = RightMFD("1", "s + 1") if relation == "unimodular" else StateSpace("1", "1", "1")
    a, b = map(model.with_sample_time, times)
    assert compare(a, b, under=relation).reason.invariant == "sample time"
    no, yes = certified(a, b, relation), certified(b, b, relation)
    assert check(no).endswith("the time bases differ") and accepted(yes)
    assert (no["format"], yes["format"]) == (2, 1 if times[1] is None else 2)
    assert not accepted(yes | {"models": no["models"]}) and not accepted(no | {"models": yes["models"]})


def test_discrete_time_is_shown_with_z():
    a, b = (TransferMatrix(text, sample_time=1) for text in ("1/s", "2/s"))
    assert str(compare(a, b, under="transfer")).endswith("1/z against 2/z")
    assert not compare(a, RationalMatrix("1/s"), under="transfer")
    a, b = (RightMFD("0, 0", D, sample_time=1) for D in ("1, 0; 0, 1", "1, s; 0, 1"))
    assert compare(a, b, under="unimodular").to_json()["witness"] == {"U": [["1", "z"], ["0", "1"]]}
