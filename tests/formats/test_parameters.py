"""A name without a value is a real parameter: read, written back, and exchanged with SymPy."""

import json

import pytest
import sympy
from sympy.physics import control

from equivcheck import (
    Descriptor,
    EquivcheckError,
    Matrix,
    PolyMatrix,
    RightMFD,
    StateSpace,
    as_model,
    load,
    save,
)
from equivcheck.formats import model_from_json, to_control, to_numpy, to_sympy
from equivcheck.systems import TransferMatrix

k, m, a, p, s = sympy.symbols("k m a p s")
MODELS = [
    StateSpace([[0, 1], ["-k/m", "-c/m"]], [0, "1/m"]),
    StateSpace([["-R/L", "-1/L"], ["1/C", 0]], ["1/L", 0], [0, 1], "C", sample_time=2),
    StateSpace([["a", "b"], ["g*sin(t)", "-sqrt(2)*pi"]], ["d", "cos(2t)"], ["e", "exp(-0.1)"]),
    StateSpace([["E", 0], [0, "D"]]),
    Descriptor("m, 0; 0, 0", "-1, 1; 1, k", [0, 1], [1, 0]),
    TransferMatrix("K/(T*s + 1), 1; 0, 2"),
    TransferMatrix("K/(z - a)", sample_time="unspecified"),
    TransferMatrix("-k, 1"),
    TransferMatrix("sqrt(3)/(s + pi); 1"),
    RightMFD("k", "s^2 + a*s"),
    PolyMatrix("s - a, 1; 0, k"),
    PolyMatrix("k"),
]


@pytest.mark.parametrize("suffix", [".json", ".m"])
@pytest.mark.parametrize("model", MODELS, ids=range(len(MODELS)))
def test_what_we_write_reads_back(tmp_path, model, suffix):
    assert save(model, tmp_path / f"model{suffix}", {"S": Matrix("1/q")}) == []
    again = load(tmp_path / f"model{suffix}")
    assert type(again) is type(model) and again == model


def test_values_fill_some_or_all():
    document = {"num": ["K", "K*a"], "den": [1, "2a", 0]}
    assert model_from_json(document) == TransferMatrix("K(s + a)/(s^2 + 2a*s)")
    assert model_from_json(document, {"a": 3}).parameters() == ("K",)
    assert model_from_json(document, {"a": 3, "K": "2a"}) == TransferMatrix("(6s + 18)/(s^2 + 6s)")
    with pytest.warns(UserWarning, match="value of K, a is passed over"):
        model_from_json(document | {"K": 1, "parameters": {"a": 2}})


def test_the_models_of_the_shared_cases(shared):
    for case in json.loads((shared / "cases" / "parameters.json").read_text()).values():
        values = {name: points[-1] for name, points in case["grid"].items()}
        assert model_from_json(case["model"]).substitute(values) == model_from_json(case["model"], values)


@pytest.mark.parametrize(
    "given", [{"G": "1/(p + 1)"}, {"P": [["p", 1], [0, "p"]]}, 1 / (p + 1), sympy.Matrix([[p, 1]])], ids=str
)
def test_a_lone_symbol_may_be_the_variable(given):
    with pytest.raises(EquivcheckError, match="is p its variable"):
        as_model(given)
    assert as_model(given, {"p": "s"}).parameters() == ()


@pytest.mark.parametrize(
    "entry", ["NaN", "-Inf", "n/a", "#N/A", "1 + 2i", "3j", "1 + 2*I", "f(t)", sympy.I * k, sympy.oo]
)
def test_what_is_no_parameter(entry):
    with pytest.raises(EquivcheckError, match="A, row 1, column 2"):
        as_model({"A": [["k", entry], [0, 1]]})


def test_sympy():
    A = sympy.Matrix(
        [[sympy.sin(a) / m, sympy.sqrt(2) * sympy.pi], [k / (m + 1), sympy.exp(sympy.Rational(-1, 10))]]
    )
    assert as_model(A) == StateSpace("sin(a)/m, sqrt(2)*pi; k/(m + 1), exp(-0.1)")
    assert (to_sympy(as_model(A)).A - A).is_zero_matrix
    G = as_model(control.Feedback(control.TransferFunction(k, p * (p + a), p)))
    assert TransferMatrix("k/(s^2 + a*s + k)") == G and to_sympy(G)[0] == k / (s**2 + a * s + k)
    assert as_model(control.TransferFunction(k, 1, p)) == TransferMatrix("k")


def test_doubles_hold_constants_but_no_parameters(tmp_path):
    (note,) = save(TransferMatrix("sqrt(2)/(s + 1)"), tmp_path / "model.mat")
    assert "1 in G" in note and load(tmp_path / "model.mat") == TransferMatrix([[f"{2**0.5}/(s + 1)"]])
    for convert in (to_numpy, to_control, lambda model: save(model, tmp_path / "model.mat")):
        with pytest.raises(EquivcheckError, match="parameter"):
            convert(StateSpace("k", 1, 1))
    with pytest.raises(EquivcheckError, match="parameter named α"):
        save(StateSpace("α"), tmp_path / "model.m")
