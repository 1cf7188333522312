"""Scripts as people write them. Octave and Python run the same text, and must arrive at the same model."""

import shutil
import subprocess
import sys
import warnings
from unittest.mock import MagicMock

import numpy
import pytest
import scipy.io

from equivcheck import EquivcheckError, Matrix, RationalMatrix
from equivcheck.formats import to_numpy
from equivcheck.formats.keys import parts_of

from .sample_files import read, samples

POINT = "37/100"
DRAWING = (
    "figure plot hold grid title xlabel ylabel legend subplot close step impulse bode margin rlocus pzmap"
)
DESCRIBE = """function describe(model, name)
  states = -1;
  if isa(model, 'ss')
    [a, b, c, d, e] = dssdata(model); states = rows(a); value = c*((0.37*e - a)\\b) + d;
  else
    [n, d] = tfdata(model); value = cellfun(@(p, q) polyval(p, 0.37)/polyval(q, 0.37), n, d);
  end
  period = get(model, 'tsam'); value = full(value);
  save('-v7', name, 'value', 'states', 'period');
end
"""


def each(verb, suffix=None):
    return pytest.mark.parametrize("sample", samples(verb, suffix), ids=lambda x: x.place)


def assert_agrees(sample, value, states, period):
    """``states`` is -1 for a transfer matrix. ``period`` is 0 in continuous time, and -1 if unspecified."""
    model = read(sample.text, sample.suffix)
    G = model if isinstance(model, RationalMatrix) else model.transfer_matrix()
    ours = to_numpy(Matrix([[x(Matrix(POINT)[0, 0]) for x in row] for row in G]))
    assert ours.shape == numpy.atleast_2d(value).shape
    numpy.testing.assert_allclose(ours, numpy.atleast_2d(value), rtol=1e-7, atol=1e-11)
    assert states in (-1, getattr(model, "order", None))
    time = model.sample_time
    assert period == pytest.approx(-1 if time == "unspecified" else float(time or 0))


@each("is")
def test_the_model_is_the_one_stated(sample):
    model, stated = read(sample.text, sample.suffix), read(sample.expected)
    assert parts_of(model) == parts_of(stated)
    assert getattr(model, "sample_time", None) == getattr(stated, "sample_time", None)


@each("refused")
def test_a_refusal_names_the_line_and_the_cause(sample):
    with pytest.raises(EquivcheckError, match=sample.expected):
        read(sample.text, sample.suffix)


def stem(sample):
    return sample.place.replace(":", "_")


@pytest.fixture(scope="module")
def octave(tmp_path_factory):
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    folder = tmp_path_factory.mktemp("samples")
    (folder / "describe.m").write_text(DESCRIBE)
    for name in DRAWING.split():
        body = "varargout = num2cell(ones(1, nargout));"
        (folder / f"{name}.m").write_text(f"function varargout = {name}(varargin)\n{body}\nend\n")
    lines = ["try, pkg load control; catch, exit(77); end"]
    for sample in samples("means", ".m"):
        name = stem(sample)
        (folder / f"{name}.m").write_text(f"1;\n{sample.text}\ndescribe({sample.expected}, '{name}.mat');\n")
        lines.append(f"clear -v; try, {name}; catch fault, disp(['{name}: ' fault.message]); end")
    (folder / "run_all.m").write_text("\n".join(lines) + "\n")
    run = subprocess.run(["octave", "-qfH", "run_all.m"], cwd=folder, capture_output=True, text=True)
    if run.returncode == 77:
        pytest.skip("Octave's control package is not installed")
    return folder, run.stdout.splitlines()


@each("means", ".m")
def test_octave_arrives_at_the_same_model(octave, sample):
    folder, printed = octave
    assert not [line for line in printed if line.startswith(f"{stem(sample)}:")]
    found = scipy.io.loadmat(folder / f"{stem(sample)}.mat")
    assert_agrees(sample, found["value"].astype(float), found["states"].item(), found["period"].item())


@each("means", ".py")
def test_python_arrives_at_the_same_model(sample, monkeypatch):
    control = pytest.importorskip("control")
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", MagicMock())
    monkeypatch.setattr("matplotlib.pyplot", sys.modules["matplotlib.pyplot"], raising=False)
    names = {"__name__": "__main__", "np": numpy, "ct": control}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exec(sample.text, names)
        model = eval(sample.expected, names | {"ss": control.ss, "tf": control.tf})
    period = -1 if model.dt is True else model.dt or 0
    assert_agrees(sample, model(0.37).real, getattr(model, "nstates", None) or -1, period)
