"""The map is read back from its figure, and held to planted roots."""

import subprocess
import sys
from base64 import b64decode
from math import pi
from random import Random
from xml.etree import ElementTree

import pytest

from equivcheck import PolyMatrix, StateSpace, analyze, as_model, load
from equivcheck.algebra import Matrix, block_diag, companion, diag, s
from equivcheck.errors import EquivcheckError

from ..algebra.samples import invertible
from ..conftest import ROOT

pytestmark = pytest.mark.filterwarnings(
    "error::RuntimeWarning",
    "error::UserWarning",
    "ignore::DeprecationWarning",  # those that pyparsing gives for an older matplotlib are UserWarnings too
)
EXAMPLES = ROOT / "examples"


def marks(figure):
    (axes,) = figure.axes
    found = {x.get_gid(): [complex(*z) for z in x.get_xydata()] for x in axes.lines if x.get_gid()}
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    assert all(left < z.real < right and bottom < z.imag < top for points in found.values() for z in points)
    return {name: sorted(points, key=lambda z: (z.real, z.imag)) for name, points in found.items()}


def numbers(figure):
    return {complex(*x.xy): int(x.get_text()) for x in figure.axes[0].texts}


def captions(figure):
    return [x.get_text() for x in figure.legends[-1].texts]


def test_sides_and_multiplicities():
    figure = analyze(as_model({"G": [["(s - 1)^2 (s + 3) / (s^2 (s^2 + 4) (s + 1)^3)"]]})).plot()
    assert marks(figure) == {
        "poles-inside": [-1],
        "poles-boundary": [-2j, 0, 2j],
        "zeros-inside": [-3],
        "zeros-outside": [1],
    }
    assert numbers(figure) == {-1: 3, 0: 2, 1: 2}
    assert captions(figure) == ["poles: 7", "zeros: 3, and 4 at infinity"]


def test_hidden_modes_have_marks_of_their_own():
    found = marks(analyze(load(EXAMPLES / "hidden-modes.json"), only="stable").plot())
    assert found == {
        "poles-inside": [-4, -2],
        "zeros-inside": [-5],
        "uncontrollable-modes-outside": [3],
        "unobservable-modes-inside": [-1],
    }


def test_the_side_is_exact_where_no_float_could_tell():
    found = marks(analyze(StateSpace(diag([1, "1 - 1/10^30", "1 + 1/10^30"]), sample_time=1)).plot())
    assert found == {f"modes-{side}": [1] for side in ("inside", "boundary", "outside")}


def test_a_large_plant_is_drawn_from_its_enclosures():
    A = block_diag(diag(range(-30, 0)), diag([-5, 2]), companion("s^2 + 9"))
    ones = Matrix([[1] * 34])
    figure = analyze(StateSpace(A, ones.T, ones).transformed(invertible(Random(0), 34))).plot()
    found = marks(figure)
    assert found["poles-inside"] == pytest.approx(range(-30, 0))
    assert found["poles-boundary"] == pytest.approx([-3j, 3j])
    assert found["poles-outside"] == pytest.approx([2])
    assert found["uncontrollable-modes-inside"] == found["unobservable-modes-inside"] == [-5]
    assert not numbers(figure)


@pytest.mark.parametrize("sample_time", [None, 1])
@pytest.mark.parametrize(
    "roots", [[], [0], [0, 0], ["1/10^400"], [-(10**400), -1], ["-1/10^9", -(10**20), 3], ["1/10^60", 10**90]]
)
def test_every_root_is_in_view_or_named_as_too_large(roots, sample_time, tmp_path):
    figure = analyze(StateSpace(diag(roots), sample_time=sample_time)).plot(tmp_path / "map.svg")
    lost = roots.count(-(10**400))
    assert sum(map(len, marks(figure).values())) == len(set(roots)) - lost
    assert ("1 too large to draw" in captions(figure)[0]) == bool(lost)


def test_a_polynomial_matrix_has_no_boundary():
    figure = analyze(PolyMatrix([[s**2 - 1]])).plot()
    assert not figure.axes[0].patches and len(figure.legends) == 1


@pytest.mark.parametrize(("name", "start"), [("a.svg", b"<?xml"), ("b.PNG", b"\x89PNG"), ("c.pdf", b"%PDF")])
def test_a_file_has_its_format_and_is_the_same_each_time(name, start, tmp_path):
    found, contents = analyze(load(EXAMPLES / "descriptor.json")), set()
    for _ in range(2):
        found.plot(tmp_path / name)
        contents.add((tmp_path / name).read_bytes())
    assert len(contents) == 1 and contents.pop().startswith(start)


def test_refusals(tmp_path):
    with pytest.raises(EquivcheckError, match=r"ends in \.svg"):
        analyze(StateSpace([[1]])).plot(tmp_path / "map.txt")
    with pytest.raises(EquivcheckError, match="--set"):
        analyze(StateSpace([["k"]])).plot(tmp_path / "map.svg")
    assert not list(tmp_path.iterdir())


def test_jupyter_gets_the_table_and_the_map():
    shown = analyze(load(EXAMPLES / "hidden-modes.json"))._repr_mimebundle_(include=None, exclude=None)
    table, picture = ElementTree.fromstring(f"<p>{shown['text/html'].removesuffix('>')}/></p>")
    assert "the inputs reach 3 of 4 states" in table.text
    assert b64decode(picture.get("src").partition(",")[2]).decode() == shown["image/svg+xml"]
    assert "uncontrollable modes: 1" in shown["image/svg+xml"]


def test_matplotlib_is_loaded_only_for_a_picture():
    program = "import sys, equivcheck as e; str(e.analyze(e.StateSpace([[1]]))); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert "equivcheck.analysis.picture" in loaded and "matplotlib" not in loaded


def test_irrational_constants_are_drawn_on_their_exact_sides():
    G = "(s - sqrt(2))^2 / ((s^2 + pi) (s + sqrt(3)) (s^3 + sqrt(2)*s^2 + sqrt(2)*s + 2))"
    figure = analyze(as_model({"G": [[G]]})).plot()
    low, high = 2**0.25 * 1j, pi**0.5 * 1j
    assert marks(figure) == {
        "poles-inside": pytest.approx([-(3**0.5), -(2**0.5)]),
        "poles-boundary": pytest.approx([-high, -low, low, high]),
        "zeros-outside": pytest.approx([2**0.5]),
    }
    assert list(numbers(figure).values()) == [2]


def test_a_parameter_is_named_in_the_refusal():
    with pytest.raises(EquivcheckError, match=r"--set for k$"):
        analyze(as_model({"G": [["pi/(s + k)"]]})).plot()
