"""Unrelated statements and other names leave the model as it is, or else the script is refused.

The names are drawn from those that could be taken for a model's, and the model is planted.
"""

import random
import re
from collections import Counter

import pytest

from equivcheck import EquivcheckError, StateSpace
from equivcheck.formats.keys import parts_of
from equivcheck.formats.scripts.syntax import words
from equivcheck.systems import TransferMatrix

from .sample_files import read, samples

# A script without a model object names its matrices, so there these would be no unrelated names.
MATRICES = sorted(words("A B C D E a b c d e Ac Bc B1 B2 C1 D11 num den sample_time sys"))
OTHERS = sorted(words("G g P p T N U V W F H J K Q R Ts dt Nr Dr k m"))
ROUNDS = 40

# Each $word is a variable that may have any name, and each <number> is drawn.
CONSTANTS = "$k = <k>\n$c = <c>\n"
MATLAB = "$a = [0 1; -$k -$c]\n$b = [0; 1]\n$out = [1 <x>]\n"
NUMPY = "$a = np.array([[0, 1], [-$k, -$c]])\n$b = np.array([[0], [1]])\n$out = np.array([[1, <x>]])\n"
LOOP = "$plant = {0}tf([<x>], [1, $c, $k])\n$pi = {0}tf([1], [1, 0])\n$model = {0}feedback($plant*$pi, 1)"


def open_loop(k, c, x):
    return StateSpace([[0, 1], [-k, -c]], [0, 1], [1, x])


def with_gain(k, c, x):
    return StateSpace([[0, 1], [-k - 1, -c - 2]], [0, 1], [1, x], 7, sample_time=2)


def closed_loop(k, c, x):
    return TransferMatrix(f"{x}/(s^3 + {c}s^2 + {k}s + {x})")


def by_names(text, *names):
    return re.sub(r"\$(a|b|out)\b", lambda x: names[("a", "b", "out").index(x[1])], text)


WITH_OBJECT = [
    (".m", MATLAB + "$gain = [1 2]\n$model = ss($a - $b*$gain, $b, $out, 7, 2)", with_gain),
    (".jl", MATLAB + "$gain = [1 2]\n$model = ss($a - $b*$gain, $b, $out, 7, 2)", with_gain),
    (".py", NUMPY + "$gain = np.array([[1, 2]])\n$model = ct.ss($a - $b @ $gain, $b, $out, 7, 2)", with_gain),
    (".m", MATLAB + "step(ss($a, $b, $out, 0))", open_loop),
    (".m", MATLAB + "$model = ss($a, $b, $out, 0)\n$sampled = c2d($model, 0.1)", open_loop),
    (".m", LOOP.format(""), closed_loop),
    (".jl", LOOP.format(""), closed_loop),
    (".py", LOOP.format("ct."), closed_loop),
]
WITH_NAMES = [
    (".m", by_names(MATLAB, "A", "B", "C"), open_loop),
    (".jl", by_names(MATLAB, "A", "B", "C"), open_loop),
    (".py", by_names(NUMPY, "A", "B", "C"), open_loop),
    (".m", by_names(MATLAB, "A_lon", "B_lon", "C_lon"), open_loop),
    (".m", by_names(MATLAB, "rig.A", "rig.B", "rig.C"), open_loop),
    (".m", "num = <x>\nden = [1 $c $k <x>]", closed_loop),
]
UNRELATED = {
    ".m": [
        "$ = 9.81",
        "$ = [10 0; 0 1]",
        "$ = [1 2 3]",
        "$ = 'a title'",
        "$ = 0:0.5:2; plot($, sin($))",
        "$ = eig([1 2; 3 4])",
        "$ = rand(2)",
        "$ = stopwatch(3)",
        "$.gain = 2",
        "for $ = 1:3, disp($), end",
        "if rand > 0.5, $ = 1; end",
        "% $ = ss(1, 2, 3, 4)",
    ],
    ".jl": ["$ = 9.81", "$ = [10 0; 0 1]", '$ = "a title"', "$ = randn(2, 2)", "for $ in 1:3 println($) end"],
    ".py": [
        "$ = 9.81",
        "$ = np.diag([10, 1])",
        "$ = [1, 2, 3]",
        "$ = np.linspace(0, 1, 5); plt.plot($)",
        "$ = np.random.rand(2, 2)",
        "for $ in range(3): print($)",
        "def $(x): return ct.tf(1, [1, x])",
    ],
}


def outcome(text, suffix, meant):
    try:
        model = read(text, suffix)
    except EquivcheckError as error:
        assert re.search(r"lines? \d", str(error)), text
        return "refused"
    assert parts_of(model) == parts_of(meant), text
    assert getattr(model, "sample_time", None) == getattr(meant, "sample_time", None), text
    return "read"


def unrelated(rng, suffix, names, count):
    return [rng.choice(UNRELATED[suffix]).replace("$", name) for name in rng.sample(names, count)]


def outcomes(suffix, template, planted, names):
    """The script with drawn numbers and names, and with unrelated statements among its own."""
    rng, found = random.Random(template + suffix), Counter()
    for _ in range(ROUNDS):
        numbers = {key: rng.randint(2, 9) for key in "kcx"}
        text = re.sub(r"<(\w)>", lambda x, numbers=numbers: str(numbers[x[1]]), CONSTANTS + template)
        free = rng.sample(names, len(names))
        for word in dict.fromkeys(re.findall(r"\$\w+", text)):
            text = re.sub(rf"\{word}\b", free.pop(), text)
        lines = text.split("\n")
        for statement in unrelated(rng, suffix, free, rng.randint(0, 4)):
            lines.insert(rng.randint(0, len(lines)), statement)
        found[outcome("\n".join(lines), suffix, planted(**numbers))] += 1
    return found


@pytest.mark.parametrize("script", WITH_OBJECT, ids=range(len(WITH_OBJECT)))
def test_a_model_object_is_read_whatever_the_names(script):
    assert outcomes(*script, MATRICES + OTHERS)["read"] >= 0.9 * ROUNDS


@pytest.mark.parametrize("script", WITH_NAMES, ids=range(len(WITH_NAMES)))
def test_named_matrices_are_read_whatever_the_other_names(script):
    assert outcomes(*script, [*OTHERS, "c", "d", "e"])["read"] >= 0.9 * ROUNDS


@pytest.mark.parametrize("suffix", UNRELATED)
def test_statements_around_the_samples(suffix):
    rng, found = random.Random(suffix), Counter()
    for sample in samples("is", suffix) + samples("means", suffix):
        if not re.search(r"^\s*function\b|^>>>|^In \[", sample.text, re.MULTILINE):
            unused = sorted(set(OTHERS) - set(re.findall(r"\w+", sample.text)))
            before, after = unrelated(rng, suffix, unused, 2)
            found[outcome(f"{before}\n{sample.text}{after}\n", suffix, read(sample.text, suffix))] += 1
    assert found["read"] >= 0.8 * found.total() > 0
