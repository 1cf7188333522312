"""Octave runs what we write, and we read what it prints and saves. One run of Octave serves every test."""

import shutil
import subprocess

import numpy
import pytest
import scipy.io

from equivcheck import (
    Descriptor,
    Matrix,
    PolyMatrix,
    RationalMatrix,
    RightMFD,
    StateSpace,
    SystemMatrix,
    load,
    save,
)
from equivcheck.formats import to_numpy
from equivcheck.formats.keys import parts_of
from equivcheck.systems import TransferMatrix

HUGE = f"{3**1000}/{2**1584}"
PLANT = StateSpace([[-1, 2], [0, -3.5]], [1, 0], [1, 0.25], sample_time=0.1)
G = TransferMatrix("(s + 2)/(s^2 + 2s + 3), 1/s; 0, -3")
WRITTEN = {
    "numbers_below": TransferMatrix([["1/s", 0], [0, 1]]),
    "numbers_above": TransferMatrix([["-1/3", 2], ["-s^2", "(1/2)/(s - 1/7)"]]),
    "column": TransferMatrix("0; 1/(z - 1/2); 3", sample_time="1/10"),
    "unspecified": RightMFD("z, 1; 0, 2", "1, 0; 0, z^2", sample_time="unspecified"),
    "pencil": PolyMatrix("s, 1; -1, 0"),
    "rosenbrock": SystemMatrix("s^2", "1", "s; 1", "0; s"),
    "huge": StateSpace([[HUGE, f"-1/{7**400}"], [0, f"-{HUGE}"]], [1, 0], sample_time="1/3"),
    "huge_coefficients": TransferMatrix([[f"({HUGE}*s - 1)/(s + {HUGE})"]]),
}
PRINTED = {
    "A = [1000.5 2; 3 -4]": StateSpace("1000.5, 2; 3, -4"),
    "fixed_point_format(true); A = [1000.5 2; 3 -4], fixed_point_format(false);": StateSpace(
        "1000.5, 2; 3, -4"
    ),
    "A = eye(2) * 3, B = zeros(2, 0)": StateSpace("3, 0; 0, 3"),
    "A = sparse([0 2.5; 0 0])": StateSpace("0, 2.5; 0, 0"),
    "P = [1; -1] * (1:14) / 4": PolyMatrix(numpy.outer([1, -1], range(1, 15)) / 4),
    "sys = ss([-1 2; 0 -3.5], [1; 0], [1 0.25], 0, 0.1)": PLANT,
    "sys = ss(full(diag(1:20)), ones(20, 1), 1:20, 0)": StateSpace(
        numpy.diag(range(1, 21)), [1] * 20, list(range(1, 21))
    ),
    "sys = dss(1, 2, 3, 4, 0)": Descriptor(0, 1, 2, 3, 4),
    "H = tf({[1 2], 1; 0, -3}, {[1 2 3], [1 0]; 1, 1})": G,
    "H = tf([1 0.5], [1 -0.5 0], -1)": TransferMatrix("(z + 1/2)/(z^2 - z/2)", sample_time="unspecified"),
}
POINT = 2


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    folder = tmp_path_factory.mktemp("octave")
    lines = [
        "try, pkg load control; catch, exit(77); end",
        f"function M = at(M), if isobject(M), [n, d] = tfdata(M); "
        f"M = cellfun(@(p, q) polyval(p, {POINT}) / polyval(q, {POINT}), n, d); end, end",
    ]
    for name, model in WRITTEN.items():
        save(model, folder / f"{name}.m", {"U": RationalMatrix("1, 0; s, 1")})
        values = "".join(f"{key} = at({key}); " for key in parts_of(model))
        lines.append(f"clear -v; {name}; period = transformation.U.Ts; {values}")
        lines.append(f"save -v7 {name}.mat period {' '.join(parts_of(model))}")
    for k, command in enumerate(PRINTED):
        lines.append(f"clear -v; diary printed{k}.txt\n{command}\ndiary off; save -v7 saved{k}.mat")
    (folder / "run_all.m").write_text("\n".join(lines) + "\n")
    run = subprocess.run(["octave", "-qfH", "run_all.m"], cwd=folder, capture_output=True, text=True)
    if run.returncode == 77:
        pytest.skip("Octave's control package is not installed")
    assert run.returncode == 0, run.stderr
    return folder


@pytest.mark.parametrize("name", WRITTEN)
def test_octave_runs_what_we_write(folder, name):
    model, found = WRITTEN[name], scipy.io.loadmat(folder / f"{name}.mat")
    assert load(folder / f"{name}.m") == model
    for key, M in parts_of(model).items():
        values = Matrix([[x(POINT) for x in row] for row in RationalMatrix(M)])
        numpy.testing.assert_allclose(found[key], to_numpy(values), rtol=1e-12)
    period = getattr(model, "sample_time", None)
    assert found["period"] == (-1 if period == "unspecified" else float(period or 0))


@pytest.mark.parametrize(("k", "model"), list(enumerate(PRINTED.values())), ids=list(PRINTED))
def test_we_read_what_octave_prints_and_saves(folder, k, model):
    assert load(folder / f"printed{k}.txt") == load(folder / f"saved{k}.mat") == model
