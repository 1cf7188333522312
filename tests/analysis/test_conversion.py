"""Each conversion is held to the very equation that it prints."""

import pickle
import re
from functools import reduce
from pathlib import Path

import pytest

from equivcheck import EquivcheckError, RightMFD, StateSpace, SystemMatrix, convert, generate, load
from equivcheck.algebra import BaseMatrix, PolyMatrix, RationalMatrix, eye, s
from equivcheck.analysis.conversion import FORMS, form_name
from equivcheck.formats import model_from_json
from equivcheck.systems import full_equivalence_failures

EXAMPLES = Path(__file__).parents[2] / "examples"
SYSTEM = "minimal transfer right-mfd left-mfd descriptor smith-mcmillan"
ANY_STATE_SPACE = f"{SYSTEM} kalman frobenius jordan weierstrass brunovsky pencil smith kronecker"
MINIMAL = f"{ANY_STATE_SPACE} controller observer multicompanion descriptor-canonical"
MATRIX = "transfer right-mfd left-mfd descriptor smith smith-mcmillan popov hermite"
APPLICABLE = {
    "plant-twin.json": MINIMAL,
    "cart.m": MINIMAL,
    "hidden-modes.json": ANY_STATE_SPACE,
    "descriptor.json": f"{SYSTEM} descriptor-canonical weierstrass pencil smith kronecker",
    "transfer.json": SYSTEM,
    "fraction.json": f"{SYSTEM} pencil popov hermite",
    "system-matrix.json": f"{SYSTEM} pencil smith",
    "polynomial.json": MATRIX,
    "pencil.json": f"{MATRIX} kronecker",
}


def value(text, named):
    """Sums of products of named matrices, with brackets and ^-1. A scalar term is a multiple of I."""
    while inner := re.search(r"\(([^()]*)\)", text):
        named = named | {(name := f"t{len(named)}"): value(inner[1], named)}
        text = text.replace(inner[0], name)

    def factor(word):
        name, _, power = word.partition("^")
        return RationalMatrix(named[name]).inverse() if power else named[name]

    def times(x, y):
        return x @ y if isinstance(x, BaseMatrix) and isinstance(y, BaseMatrix) else y * x

    terms = [reduce(times, map(factor, term.split())) for term in text.replace(" - ", " + -1 ").split(" + ")]
    size = max((term.nrows for term in terms if isinstance(term, BaseMatrix)), default=0)
    return reduce(lambda x, y: x + y, (x if isinstance(x, BaseMatrix) else eye(size) * x for x in terms))


def matrices(model, suffix=""):
    if isinstance(model, BaseMatrix):
        return {f"P{suffix}": model, f"G{suffix}": model}
    return {name + suffix: M for name, M in model.matrices().items()}


def satisfies_its_equation(model, result):
    if result.equation.startswith("[M 0; X I]"):
        return not full_equivalence_failures(
            SystemMatrix.from_model(model), result.model, **result.transformation
        )
    named = {"s": s, "I": 1, "-1": -1, **matrices(model), **matrices(result.model, "2")}
    if not isinstance(model, BaseMatrix):
        named |= {"G": model.transfer_matrix(), "P": SystemMatrix.from_model(model).matrix()}
        if "system pencil" in result.equation:
            named["P"] = model.system_pencil()
    named |= result.transformation
    for equation in result.equation.split("; ")[0].split(", "):
        left, right = equation.split(" = ")
        if not value(f"{left} - ({right})" if right != "I" else f"{left} - I", named).is_zero():
            return False
    return True


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", APPLICABLE)
def test_a_form_satisfies_its_equation_or_is_refused(name, form):
    model = load(EXAMPLES / name)
    if form not in APPLICABLE[name].split():
        with pytest.raises(EquivcheckError, match=r"needs|improper|degree|pencil"):
            convert(model, form)
        return
    result = convert(model, form)
    assert satisfies_its_equation(model, result)
    assert model_from_json(result.to_json()) == result.model
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.equation in str(result) and result.to_latex().startswith(r"\begin{aligned}")
    for key, M in result.transformation.items():
        if key in "SPQUV" and form != "pencil":
            assert PolyMatrix(M).is_unimodular()


@pytest.mark.parametrize(
    "name", [name for name in APPLICABLE if name not in ("polynomial.json", "pencil.json")]
)
def test_the_time_base_is_kept_and_shown_with_z(name):
    model = load(EXAMPLES / name).with_sample_time("1/10")
    for form in APPLICABLE[name].split():
        result = convert(model, form)
        if form not in ("smith", "kronecker"):  # a polynomial matrix has no time base
            assert str(model_from_json(result.to_json()).sample_time) == "1/10"
            assert not re.search(r"\bs\b", f"{result} {result.to_json()} {result.to_latex()}")


def test_the_jordan_form_says_when_it_is_the_primary_rational_form():
    exact, other = (convert(StateSpace(A), "jordan") for A in ("3, 1; -1, 1", "0, 1; 2, 0"))
    assert StateSpace("2, 1; 0, 2") == exact.model and "rational" not in exact.equation
    assert "primary rational form" in other.equation


def test_a_result_does_not_fit_another_model():
    plant, twin = load(EXAMPLES / "plant.json"), load(EXAMPLES / "plant-twin.json")
    assert not any(
        satisfies_its_equation(plant, convert(twin, form)) for form in ("kalman", "smith", "pencil")
    )


@pytest.mark.parametrize("form", ["controller", "observer", "multicompanion", "descriptor-canonical"])
def test_similar_models_have_one_canonical_form(form):
    plant, twin = load(EXAMPLES / "plant.json"), load(EXAMPLES / "plant-twin.json")
    assert convert(plant, form).model == convert(twin, form).model


def test_a_fraction_is_made_coprime_by_its_common_factor():
    fraction = RightMFD("s + 1", "s^2 + 3s + 2")
    result = convert(fraction, "right-mfd")
    assert (result.model, result.transformation["R"]) == (RightMFD("1", "s + 2"), PolyMatrix("s + 1"))
    assert satisfies_its_equation(fraction.dual(), convert(fraction.dual(), "left-mfd"))


def test_hidden_modes_are_removed():
    assert convert(load(EXAMPLES / "hidden-modes.json"), "minimal").model.order == 2
    with pytest.raises(EquivcheckError, match="no outputs"):
        convert(StateSpace("1", "1"), "minimal")


def test_names_of_forms():
    assert {form_name(x) for x in ("Smith_form", "smith", "SMITH form")} == {"smith"}
    assert form_name("Smith–McMillan") == "smith-mcmillan"
    with pytest.raises(EquivcheckError, match="did you mean kalman"):
        form_name("kalmann")


def test_the_smith_form_of_a_large_singular_pencil():
    P = generate(
        right_indices=(0, 2),
        left_indices=(1,),
        infinite_sizes=(1, 3),
        jordan_blocks=[(2, 3), (2, 1), (-1, 2)],
    )
    found = convert(P, "smith")
    U, V = found.transformation["U"], found.transformation["V"]
    assert found.model == U @ P @ V and U.det().degree() == V.det().degree() == 0
    assert [found.model[k, k] for k in (10, 11, 12, 13)] == [1, s - 2, (s - 2) ** 3 * (s + 1) ** 2, 0]
