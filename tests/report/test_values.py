import re
from xml.etree import ElementTree

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from equivcheck.algebra import s
from equivcheck.algebra.fields import RationalFunction, entry_text
from equivcheck.report.layout import exhibit_text, flowed
from equivcheck.report.notation import html_text, latex_text
from equivcheck.report.typeset import latex, mathml
from equivcheck.report.values import Item, exhibit

from .sample import PRODUCTS, counterexample


def marks(left, right):
    shown = exhibit(counterexample(left, right))
    return {item.name: sorted(item.marked) for item in shown.sides}, shown.difference


def test_only_differing_entries_are_marked():
    assert marks([["1", "2"], ["3", "4"]], [["1", "0"], ["0", "4"]]) == (
        {"left": [(0, 1), (1, 0)], "right": [(0, 1), (1, 0)]},
        "They differ in entries (1, 2) and (2, 1).",
    )
    assert marks([2, 3, 3], [2, 2, 3]) == ({"left": [(0, 1)], "right": [(0, 1)]}, "")
    assert marks([["1"] * 7], [["2"] * 7])[1] == "They differ in 7 entries, first in (1, 1)."


def test_sides_of_different_sizes():
    assert marks([["1", "2"]], [["1"]]) == ({"left": [(0, 1)], "right": []}, "The sizes differ: 1×2 and 1×1.")
    assert marks("[3×0]", [["1"]])[1] == "The sizes differ: 3×0 and 1×1."
    assert marks([], [1])[0] == {"left": [], "right": [(0, 0)]}


def test_models_are_compared_matrix_by_matrix():
    marked, difference = marks({"A": [["1"]], "B": [["2"]]}, {"A": [["1"]], "B": [["3"]]})
    assert marked == {"left.A": [], "left.B": [(0, 0)], "right.A": [], "right.B": [(0, 0)]}
    assert difference == "The sides differ in left.B."


def test_values_of_every_shape_are_shown():
    values = {"a": None, "b": [], "c": [[1, 2], []], "d": [[["1"]], 2], "e": {}, "f": [["x"], ["y", "z"]]}
    text = exhibit_text(exhibit({"inputs": {}, "values": values}), width=0)
    assert [line.strip() for line in text.splitlines()[1:]] == [
        "a = none",
        "b = ()",
        "c = ((1, 2), ())",
        "d[1] = [1]",
        "d[2] = 2",
        "e = {}",
        "f = ((x), (y, z))",
    ]


def test_matrices_are_aligned_side_by_side_and_never_cut():
    items = [Item("P̂", "matrix", (("1", "-10"), ("s^2", "0"))), Item("B", "matrix", (("1",), ("2",), ("3",)))]
    assert [line.plain for line in flowed(items, 80)] == [
        "P̂ = [  1  -10]    B = [1]",
        "    [s^2    0]        [2]",
        "                      [3]",
    ]
    assert [line.plain for line in flowed(items, 5)][:4] == [
        "P̂ = [  1  -10]",
        "    [s^2    0]",
        "",
        "B = [1]",
    ]


def read_mathml(element):
    """Presentation MathML as a SymPy expression, by the rules a reader applies."""
    if element.tag in ("mn", "mi"):
        return sympy.Symbol("s") if element.text == "s" else sympy.Integer(element.text)
    if element.tag in ("mfrac", "msup"):
        a, b = map(read_mathml, element)
        return a / b if element.tag == "mfrac" else a**b
    assert element.tag in ("math", "mrow")
    terms = []
    for child in element:
        if child.tag == "mo":
            terms.append({"+": 1, "−": -1}[child.text])
        else:
            terms[-1:] = [(terms[-1] if terms else 1) * read_mathml(child)]
    return sum(terms)


coefficients = st.lists(st.tuples(st.integers(-3, 12), st.integers(1, 3)), max_size=3)


@given(coefficients, coefficients.filter(lambda terms: any(p for p, _ in terms)))
def test_typeset_entries_mean_what_the_text_says(top, bottom):
    def polynomial(terms, x):
        return sum((x**k * p / q for k, (p, q) in enumerate(terms)), 0 * x)

    text = entry_text(RationalFunction(polynomial(top, s), polynomial(bottom, s)))
    x = sympy.Symbol("s")
    typeset = read_mathml(ElementTree.fromstring(mathml(Item("x", "scalar", ((text,),)))))
    assert sympy.cancel(typeset - polynomial(top, x) / polynomial(bottom, x)) == 0


@pytest.mark.parametrize("text", ["<b>&", "s^", "1/2/3", "(s + 1", "2s-1s", "²"])
def test_other_text_is_not_taken_for_mathematics(text):
    root = ElementTree.fromstring(mathml(Item("x", "matrix", ((text,),))))
    assert [element.text for element in root.iter("mtext")] == [text]


def test_latex_of_a_counterexample():
    assert latex(exhibit(PRODUCTS).left) == (
        "\\[ K_{1}K_{2} = \\begin{bmatrix}\n"
        "  s^{2}-\\frac{1}{3}s & \\boxed{1} \\\\\n"
        "  0 & \\frac{s+1}{s-2}\n"
        "\\end{bmatrix} \\]"
    )
    assert r"\begin{array}{ccccccccccc}" in latex([Item("A", "matrix", (("0",) * 11,))])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C₀₂ K C₀₁⁻¹", r"C_{02}\;K\;C_{01}^{-1}"),
        ("Λ′₁ᵀ", r"\Lambda^{\prime}_{1}{}^{T}"),
        ("order of Ã ≠ 2", r"\text{order of}\;\tilde{A}\;\not=\;2"),
        ("λI", r"\lambda I"),
        ("F^ν_i D_hc⁻¹ z^(k + 1)", r"F^{\nu_{i}}\;D_{hc}^{-1}\;z^{k\;+\;1}"),
        (r"\input{other_M}%", r"\backslash \text{input}\{\text{other}\_M\}\%"),
    ],
)
def test_names_as_latex(text, expected):
    assert latex_text(text) == expected


@given(st.text("ab \\(){}$%#&<_^~'₁²α\u0302"))
def test_any_name_is_inert_in_latex_and_unchanged_in_html(text):
    rest = re.sub(r"\\[^a-zA-Z]", "", latex_text(text))
    assert rest.count("{") == rest.count("}")
    assert not set(rest) & set("$%#&~")
    assert "".join(ElementTree.fromstring(f"<p>{html_text(text)}</p>").itertext()) == text


def test_scripts_in_html():
    html = re.sub("<i>.*?</i>", "", html_text("Σ_{k ≤ ν_j} F^ν_i other_M a_name"))
    assert html == "Σ<sub>k ≤ ν<sub>j</sub></sub> F<sup>ν<sub>i</sub></sup> other_M a_name"
