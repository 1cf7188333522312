import json
from pathlib import Path

import pytest

from equivcheck import Matrix, load


def test_a_yes_prints_its_witness(run):
    status, out, _ = run("compare plant.json plant-twin.json --under similarity --json")
    answer = json.loads(out)
    assert (status, answer["relation"], answer["equivalent"], answer["error_bound"]) == (
        0,
        "similarity",
        1,
        0,
    )
    assert load("plant.json").transformed(Matrix(answer["witness"]["S"])) == load("plant-twin.json")
    assert "A₂ = S A₁ S⁻¹" in run("compare plant.json plant-twin.json --under similarity")[1]


def test_a_no_prints_both_values(run):
    run("generate --indices 1,3 -o a.json")
    run("generate --indices 2,2 -o b.json")
    status, out, _ = run("compare a.json b.json --under feedback")
    assert status == 1 and "controllability indices (1, 3) against (2, 2)" in out
    reason = json.loads(run("compare a.json b.json --under feedback --json")[1])["reason"]
    assert (reason["first"], reason["second"]) == ([1, 3], [2, 2])


def test_the_table_goes_by_the_transfer_matrices(run):
    run("convert hidden-modes.json --to minimal -o small.json")
    status, out, _ = run("compare hidden-modes.json small.json --json")
    holding = [row["relation"] for row in json.loads(out)["relations"] if row["equivalent"]]
    assert (status, holding) == (0, ["transfer"])
    assert run("compare hidden-modes.json plant.json")[0] == 1


@pytest.mark.parametrize(
    ("name", "form", "relation"),
    [
        ("plant.json", "observer", "similarity"),
        ("hidden-modes.json", "brunovsky", "feedback"),
        ("descriptor.json", "descriptor-canonical", "rse"),
        ("pencil.json", "kronecker", "strict"),
        ("polynomial.json", "hermite", "unimodular"),
        ("fraction.json", "popov", "unimodular"),
        ("system-matrix.json", "pencil", "fse"),
        ("transfer.json", "left-mfd", "transfer"),
    ],
)
def test_a_form_is_certified_equivalent_to_its_model(run, name, form, relation):
    run(f"convert {name} --to {form} -o form.json")
    assert run(f"compare {name} form.json --under {relation} --certificate proof.json")[0] == 0
    status, out, _ = run("check proof.json")
    assert status == 0 and out.startswith(f"valid: equivalent under {relation}")


def test_a_no_is_certified(run):
    assert run("compare plant.json descriptor.json --under rse --certificate proof.json")[::2] == (1, "")
    status, out, _ = run("check proof.json")
    assert status == 0 and out.startswith("valid: not equivalent under rse")


def test_round_off_is_pointed_out(run):
    for name, entry in (("a", '"1/3"'), ("b", "0.3333333333333333")):
        Path(f"{name}.json").write_text(f'{{"A": [[{entry}]], "B": [1], "C": [1]}}')
    status, out, _ = run("compare a.json b.json --under similarity")
    assert status == 1 and "--rationalize" in out
    assert run("compare a.json b.json --under similarity --rationalize 1e-12")[0] == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("compare plant.json transfer.json --under similarity", "the relations that apply are: transfer"),
        ("compare plant.json pencil.json", "no relation applies"),
        ("compare plant.json absent.json", "absent.json: no such file"),
        ("compare plant.json plant-twin.json --certificate plant.json", "would overwrite a model"),
        ("check plant.json", "not a certificate"),
    ],
)
def test_bad_input(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "") and words in err


def test_two_models_of_one_file_are_compared_and_named(run):
    Path("two.m").write_text("G1 = tf([1 1], [1 3 2]);\nG2 = ss(-2, 1, 1, 0);\nG3 = ss(-2, 1, 1, 0, 0.1);\n")
    status, out, _ = run("compare two.m --model G1 --model G2")
    assert status == 0 and "1: two.m: G1, line 1" in out and "2: two.m: G2, line 2" in out
    status, out, _ = run("compare two.m --model G2 --model G3 --under similarity --json")
    answer = json.loads(out)
    assert (status, answer["reason"]["invariant"]) == (1, "sample time")
    assert [source["variable"] for source in answer["source"]] == ["G2", "G3"]


def test_parameters_are_listed_with_what_is_assumed(run):
    Path("a.json").write_text('{"A": [["-1/m"]], "B": [["k"]], "C": [[1]]}')
    Path("b.json").write_text('{"A": [["-1/m"]], "B": [[1]], "C": [["k"]]}')
    assert "for all k, m with k ≠ 0 and m ≠ 0" in run("compare a.json b.json --under similarity")[1]
    answer = json.loads(run("compare a.json b.json --json")[1])
    assert (answer["equivalent"], answer["parameters"], answer["assumes_nonzero"]) == (
        True,
        ["k", "m"],
        ["m"],
    )
    assert run("compare a.json b.json --under similarity --set k=0 --set m=1")[0] == 1
    assert run("compare a.json b.json --certificate proof.json")[0] == 2 and not Path("proof.json").exists()
