import ast
import json
import subprocess
import sys
from copy import deepcopy
from fractions import Fraction
from pathlib import Path

import pytest

from equivcheck import checker, compare
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, eye, matrix, s, zeros
from equivcheck.checker import Invalid, Malformed, check
from equivcheck.equivalence.result import EQUATIONS
from equivcheck.formats import model_from_json, model_to_json
from equivcheck.formats.certificates import certificate, save_certificate
from equivcheck.systems import Descriptor, StateSpace, SystemMatrix, full_equivalence_failures

from .near_misses import NEAR_MISSES, chains
from .planted import Planter
from .test_relations import satisfies

WITNESSED = [relation for relation in EQUATIONS if relation != "transfer"]


def certified(a, b, relation):
    return json.loads(json.dumps(certificate(a, b, compare(a, b, under=relation))))


def planted(relation, count):
    rng = Planter(relation)
    for _ in range(count):
        a = rng.model(relation)
        b = rng.twin(a, relation)
        yield rng, a, b, certified(a, b, relation)


def accepted(document):
    try:
        return bool(check(document))
    except Invalid:
        return False


def bent(rng, M):
    i, j = rng.randrange(M.nrows), rng.randrange(M.ncols)
    return M + Matrix.from_function(*M.shape, lambda *at: int(at == (i, j)))


@pytest.mark.parametrize("relation", EQUATIONS)
def test_every_yes_is_certified(relation):
    for *_, document in planted(relation, 30):
        assert check(document).startswith(f"equivalent under {relation}: ")


@pytest.mark.parametrize(("relation", "a", "b", "words"), NEAR_MISSES)
def test_a_no_is_certified(relation, a, b, words):
    rng = Planter(words)
    a, b = rng.twin(a, relation), rng.twin(b, relation)
    for document in (certified(a, b, relation), certified(b, a, relation)):
        assert check(document).startswith(f"not equivalent under {relation}: ")
        assert not accepted(document | {"equivalent": True})


def test_hidden_differences_are_certified_and_their_evidence_fits_no_equivalent_pair():
    rng, arguments = Planter(1), []
    for _ in range(200):
        a = rng.system(least=1)
        A = a.A + rng.matrix(a.order, a.order, [0] * 20 + [1])
        b = StateSpace(A, a.B + rng.matrix(*a.B.shape, [0] * 6 + [1]), a.C, a.D)
        relation = rng.choice(["similarity", "similarity", "feedback", "transfer"])
        document = certified(a, rng.twin(b, "similarity"), relation)
        assert accepted(document)
        if not document["equivalent"]:
            arguments.append(document["evidence"]["argument"])
            for model in document["models"]:
                assert not accepted(document | {"models": [model, model]})
    assert set(arguments) == {"transfer", "trace", "rank", "image"}


@pytest.mark.parametrize("relation", WITNESSED)
def test_a_bent_witness_is_rejected_even_with_matching_inverses(relation):
    rejected = 0
    for rng, a, b, document in planted(relation, 20):
        witness = compare(a, b, under=relation).witness
        for name, M in witness.items():
            if not all(M.shape):
                continue
            forged, changed = deepcopy(document), bent(rng, M)
            forged["witness"][name] = changed.to_strings()
            if f"{name}_inverse" in forged["evidence"]:
                if not changed.det():
                    continue
                forged["evidence"][f"{name}_inverse"] = changed.inverse().to_strings()
            assert accepted(forged) == bool(satisfies(relation, a, b, {**witness, name: changed}))
            rejected += not accepted(forged)
    assert rejected >= 5


@pytest.mark.parametrize("relation", EQUATIONS)
def test_a_changed_model_is_rejected(relation):
    rejected = 0
    for rng, a, _, document in planted(relation, 15):
        for name, rows in document["models"][1].items():
            if name == "columns" or not rows or not rows[0]:
                continue
            forged = deepcopy(document)
            forged["models"][1][name] = bent(rng, matrix(rows)).to_strings()
            if accepted(forged):  # a change that the transfer matrix does not show
                assert relation in ("transfer", "fse")
                assert compare(a, model_from_json(forged["models"][1]), under=relation)
            else:
                rejected += 1
    assert rejected >= 5


@pytest.mark.parametrize(
    ("relation", "a", "b", "witness"),
    [
        ("similarity", StateSpace("1"), StateSpace("2"), {"S": "0"}),
        ("similarity", StateSpace("1, 0; 0, 1"), StateSpace("1, 0; 0, 2"), {"S": "1, 0; 0, 0"}),
        ("similarity", StateSpace("1, 0; 0, 1"), StateSpace("1"), {"S": "1, 0"}),
        ("feedback", StateSpace("0", "1"), StateSpace("0", "0"), {"S": "1", "F": "0", "G": "0"}),
        ("feedback", StateSpace("0", "1"), StateSpace("0", "0"), {"S": "0", "F": "0", "G": "1"}),
        ("rse", Descriptor("1", "1"), Descriptor("0", "0"), {"P": "0", "Q": "1"}),
        ("rse", Descriptor("1", "1"), Descriptor("0", "0"), {"P": "1", "Q": "0"}),
        ("strict", PolyMatrix("s"), PolyMatrix("0"), {"L": "0", "R": "1"}),
        ("strict", PolyMatrix("s"), PolyMatrix("0"), {"L": "1", "R": "0"}),
        ("strict", PolyMatrix("1, 0"), PolyMatrix("1, s"), {"L": "1", "R": "1, s; 0, 1"}),
        ("unimodular", PolyMatrix("1"), PolyMatrix("s"), {"U": "s"}),
        ("unimodular", PolyMatrix("1, 0"), PolyMatrix("1"), {"U": "1; 0"}),
    ],
)
def test_a_witness_that_satisfies_the_equations_but_is_not_invertible_is_rejected(relation, a, b, witness):
    witness = {name: RationalMatrix(text) for name, text in witness.items()}
    inverses = {name: M.inverse() if M.nrows == M.ncols and M.det() else M.T for name, M in witness.items()}
    document = certified(a, b, relation) | {
        "equivalent": True,
        "witness": {name: M.to_strings() for name, M in witness.items()},
        "evidence": {f"{name}_inverse": M.to_strings() for name, M in inverses.items()},
    }
    with pytest.raises(Invalid, match=r"inverse is not|not constant"):
        check(document)


@pytest.mark.parametrize("K", ["0, 0; 0, 0", "1, 1; 1, 1", "0, 0; s, 0"])
def test_a_fuhrmann_equivalence_is_not_accepted_as_a_full_one(K):
    a, b = (SystemMatrix.from_matrix(P, 1) for P in ("1, 0; 0, 0", "1, s; 0, 0"))
    witness = {"M": "1", "N": "1", "X": "0", "Y": "-s"}
    assert full_equivalence_failures(a, b, **witness)
    evidence = {  # true cofactors for every condition but the last
        "left_bezout": "1, 0; 0, 1; 0, 0; 0, 0",
        "left_at_infinity": "s, 0; 0, s; 0, 0; 0, 0",
        "left_poles": "0, 0; 0, 0",
        "right_bezout": "0, 0; 0, -1; 1, 0; 0, 0",
        "right_at_infinity": "0, 0; 0, -1; 1, 0; 0, 0",
        "right_poles": K,
    }
    document = certified(a, b, "fse") | {"equivalent": True}
    for field, matrices in (("witness", witness), ("evidence", evidence)):
        document[field] = {name: PolyMatrix(text).to_strings() for name, text in matrices.items()}
    with pytest.raises(Invalid, match="right compound matrix may raise the McMillan degree"):
        check(document)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize(("kind", "words"), [("bezout", "finite zero"), ("at_infinity", "zero at infinity")])
def test_cofactors_must_be_what_they_claim(side, kind, words):
    a, name = SystemMatrix("s", "1", "1"), f"{side}_{kind}"
    good = certified(a, a, "fse")
    for forgery in (zeros(4, 2), PolyMatrix(good["evidence"][name]) * 2):
        with pytest.raises(Invalid, match=words):
            check(good | {"evidence": good["evidence"] | {name: forgery.to_strings()}})


def test_an_improper_inverse_does_not_rule_out_a_zero_at_infinity():
    a = SystemMatrix("1", "0", "0")
    good = certified(a, a, "fse")
    improper = PolyMatrix("s + 1, 0; 0, 1; -s, 0; 0, 0").to_strings()
    assert accepted(good | {"evidence": good["evidence"] | {"left_bezout": improper}})
    assert not accepted(good | {"evidence": good["evidence"] | {"left_at_infinity": improper}})


@pytest.mark.parametrize("relation", EQUATIONS)
def test_a_forged_no_is_rejected(relation):
    for rng, a, _, document in planted(relation, 8):
        n = getattr(a, "order", 1)
        inputs, outputs = getattr(a, "inputs", 1), getattr(a, "outputs", 1)
        for argument in ("sizes", "transfer", "trace", "rank", "image", "trust", None):
            matrices = {
                "f": rng.choice([zeros(1, 1), eye(1) * s, eye(1) * (s - 1)]),
                "kernel": rng.sparse(rng.randint(0, n), n),
                "x": rng.sparse(n, 1),
                "w": rng.sparse(n, 1),
                "d": rng.sparse(inputs, 1),
                "z": rng.sparse(outputs, 1),
            }
            evidence = {"argument": argument, "power": min(n, 1), "steps": rng.randint(0, n)}
            evidence |= document["evidence"] | {name: M.to_strings() for name, M in matrices.items()}
            assert not accepted(document | {"equivalent": False, "witness": {}, "evidence": evidence})


def test_what_refutes_similarity_does_not_refute_feedback_or_transfer():
    a, b = StateSpace("0", "1", "0"), StateSpace("1", "1", "0")
    document = certified(a, b, "similarity")
    by_rank = {"argument": "rank", "f": [["s"]], "steps": 0, "kernel": [["1"]]}
    for evidence in (document["evidence"], by_rank):
        assert accepted(document | {"evidence": evidence})
        for relation in ("feedback", "transfer"):
            assert not accepted(document | {"evidence": evidence, "relation": relation})
    repeated = by_rank | {"kernel": [["1"], ["1"]]}
    forged = {"equivalent": False, "witness": {}, "evidence": repeated}
    assert not accepted(certified(a, a, "similarity") | forged)


def test_a_transfer_matrix_cannot_be_forged_by_a_zero_denominator_or_a_singular_system():
    document = certified(StateSpace("0", "1", "1"), RationalMatrix("1/s"), "transfer")
    other = [document["models"][0], {"G": [["7"]]}]
    assert not accepted(document | {"models": other, "evidence": {"X1": [["0"]], "d1": [["0"]]}})
    other[0] = {"T": [["0"]], "U": [["0"]], "V": [["1"]], "W": [["0"]]}
    with pytest.raises(Invalid, match="det T"):
        check(document | {"models": other, "evidence": {"X1": [["7"]], "d1": [["1"]]}})


def test_ranks_stay_exact_when_the_checkers_prime_is_unlucky():
    a = StateSpace([[0, checker.PRIME], [0, 0]], "0; 1")
    assert accepted(certified(a, chains(1, hidden=[s]), "feedback"))


def test_entries_of_many_digits():
    a = StateSpace("1", [[10**5000]])
    assert accepted(certified(a, StateSpace("1", "1"), "similarity"))


@pytest.mark.parametrize(
    "text", ["0", "-1/3", "1.5e-3", "-s^2 + 3*s - 1/2", "2s+1", "(z+1)/(z + 2)**2 - 1/z", "2*-3"]
)
def test_the_checker_reads_entries_as_model_files_do(text):
    expected = RationalMatrix([[text]])[0, 0]
    num, den = (sum(Fraction(c) * 5**k for k, c in p.items()) for p in checker.parse(text))
    assert str(num / den) == str(expected(5))


@pytest.mark.parametrize(
    "text", ["", "x", "1/0", "(1", "1)", "2 3", "s^", "s^-1", "(s+1)^9999", "s^9999999", "nan"]
)
def test_unreadable_entries(text):
    with pytest.raises(Malformed, match="unreadable or too large"):
        checker.parse(text)


def test_any_damage_to_a_certificate_is_reported_plainly():
    rng = Planter(2)
    junk = [None, True, -1, 7, "s", "1/s", [], [[]], [1], [["1"], []], [["s", "1"]], {}, {"A": 1}]
    documents = [document for relation in EQUATIONS for *_, document in planted(relation, 2)]
    documents += [certified(a, b, relation) for relation, a, b, _ in NEAR_MISSES]
    refused = 0
    for document in documents * 15:
        node = damaged = deepcopy(document)
        while True:
            key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not (node[key] and isinstance(node[key], (dict, list))) or rng.random() < 0.3:
                break
            node = node[key]
        node[key] = rng.choice(junk)
        try:
            check(damaged)
        except (Invalid, Malformed):
            refused += 1
    assert refused > len(documents) * 10


def test_the_checker_runs_alone(tmp_path):
    source = Path(checker.__file__).read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(source)))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    (tmp_path / "checker.py").write_text(source, encoding="utf-8")
    a, b = StateSpace("0", "1"), StateSpace("0", "2")
    save_certificate(a, b, compare(a, b, under="similarity"), tmp_path / "good.json")
    document = json.loads((tmp_path / "good.json").read_text())
    assert document["models"] == [model_to_json(a), model_to_json(b)]
    (tmp_path / "false.json").write_text(json.dumps(document | {"witness": {"S": [[3]]}}))
    for name, status, start in (("good", 0, "valid: "), ("false", 1, "invalid: "), ("absent", 2, "")):
        command = [sys.executable, "-I", "-S", "checker.py", f"{name}.json"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (run.returncode, run.stdout[: len(start)]) == (status, start)
        assert "Traceback" not in run.stderr
