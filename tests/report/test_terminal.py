import io
import sys

import pytest

from equivcheck.report.listing import print_claim, print_listing
from equivcheck.report.summary import print_summary
from equivcheck.report.terminal import progress

from .sample import AWKWARD, annotated, awkward, claim, counterexample, finding, report, typical


@pytest.fixture
def printed(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def run(function, *arguments, **options):
        function(*arguments, **options)
        return capsys.readouterr().out

    return run


def entries(data):
    return [
        {k: v for k, v in entry.items() if k != "verdict"} | {"citation": "A"} for entry in data["claims"]
    ]


def test_a_counterexample_has_inputs_sides_correction_and_command(printed):
    text = printed(print_summary, typical(), verbose=True)
    assert "system.A = [   0  1]    system.B = [0]    indices = (1, 2)\n" in text
    assert "    K₂K₁ = [s^2 - 1/3*s               -1]\n           [          0  (s + 1)/(s - 2)]\n" in text
    assert "They differ in entry (1, 2).\n  Corrected (holds): They commute if diagonal.\n" in text
    assert "equivcheck verify ab2001.lem-1 --seed 0 --fresh\n" in text
    assert ["total", "9", "3", "4", "1", "1", "701"] in map(str.split, text.splitlines())
    assert text.endswith("Every verdict is the one on record.\n")


def test_wide_matrices_and_long_commands_stay_whole(printed):
    wide = claim("x" * 150, "refuted", counterexample=counterexample([["100"] * 40], [["101"] * 40]))
    text = printed(print_summary, report(wide))
    assert "[" + "  ".join(["100"] * 40) + "]\n" in text
    assert wide["reproduce"] + "\n" in text


def test_a_large_matrix_of_zeros_takes_a_line(printed):
    left, right = ([["0"] * 30 for _ in range(20)] for _ in range(2))
    left[2][4] = "-7"
    text = printed(print_summary, report(claim("a", "refuted", counterexample=counterexample(left, right))))
    assert "left = the 20×30 zero matrix, but with -7 at (3, 5)\n" in text
    assert "right = the 20×30 zero matrix, but with 0 at (3, 5)\n" in text


def test_misprints_are_short_in_a_long_run(printed):
    data = typical()
    data["settings"]["prefixes"] = ["ab2001", "cd1999", "more"]
    assert "computed = [1  5/3]" in printed(print_summary, data)
    data["claims"] += [claim(f"more-{k}") for k in range(20)]
    text = printed(print_summary, data)
    assert "Read 5/3." in text
    assert "computed = " not in text
    assert "more-7" not in text
    assert "0.25 s  more-7" in printed(print_summary, data, times=True)
    assert "computed = " in printed(print_summary, data, verbose=True)


@pytest.mark.parametrize("findings", [0, 30, 200])
def test_a_run_without_ids_fits_a_screen(printed, findings):
    data = annotated()
    data["claims"] += [claim(f"bad-{k}", "refuted", finding=finding("substantive")) for k in range(findings)]
    lines = printed(print_summary, data).splitlines()
    assert len(lines) < 60
    assert [line.split() for line in lines[1:3]] == [
        ["Products", "commute", "ab2001.lem-1", "refuted", "100", "no"],
        ["…", "as", "corrected", "ab2001.lem-1.corrected", "holds", "100", "to", "order", "10"],
    ]
    left_out = sum(int(line.split()[1]) for line in lines if line.startswith("and "))
    assert sum(line.startswith("bad-") for line in lines) + left_out == findings
    assert bool(left_out) == (findings == 200)


def test_a_brief_summary_gives_the_unexpected_in_full(printed):
    data = typical()
    data["claims"].append(claim("new", "refuted", expected="holds", counterexample=counterexample(17, 19)))
    text = printed(print_summary, data)
    assert "left = 17    right = 19" in text and "K₂K₁ = [" not in text


def test_readings_and_scopes(printed):
    text = printed(print_summary, annotated(), verbose=True)
    assert "  Reading: The bar is an inverse.\n  Scope: orders 1 to 8\n" in text
    assert "Read as (holds): The statement of cd1999.rem-2.corrected." in text
    assert text.count("needs another proof") == 1
    known = entries(annotated())
    assert "Reading of:\n    cd1999.rem-2 (note)" in printed(print_claim, known[-1], known)


def test_unexpected_verdicts_come_last(printed):
    text = printed(print_summary, report(claim("a", "error", expected="holds", detail="Oops\nline 3")))
    assert text.splitlines()[-5:] == [
        "1 verdict differs from the record.",
        "  a: error, expected holds",
        "    Oops",
        "    line 3",
        "    equivcheck verify a --seed 0 --fresh",
    ]


def test_a_failed_proof_is_mentioned(printed):
    unproved = [claim(f"a{k}", detail="not proved: too large") for k in range(100)]
    assert "a0: not proved: too large" in printed(print_summary, report(unproved[0]))
    text = printed(print_summary, report(*unproved))
    assert "a2: not proved: too large\nand 97 more such remarks\n" in text


def test_an_empty_run(printed):
    assert "No claim was checked." in printed(print_summary, report())


def test_listing_and_showing(printed):
    known = entries(typical())
    lines = printed(print_listing, known).splitlines()
    assert [line.split()[:2] for line in lines] == [[entry["id"], entry["expected"]] for entry in known]
    text = printed(print_claim, known[1], known)
    assert "Corrected by:\n    ab2001.lem-1.corrected: They commute if diagonal." in text
    assert "Used by:\n    ab2001.thm-2 (holds)\n    ab2001.thm-3 (refuted)" in text
    assert "They differ in entry (1, 2)." in text


def test_users_text_is_neither_markup_nor_control(printed):
    data = awkward(AWKWARD)
    known = entries(data)
    for text in (
        printed(print_summary, data),
        printed(print_summary, data, verbose=True),
        printed(print_listing, known),
        *(printed(print_claim, entry, known) for entry in known),
    ):
        assert "[bold]a[/b] :smile:" in text
        assert r"\x1b[2J" in text
        assert text.replace("\n", "").isprintable()


def test_matrices_stay_aligned_where_a_name_must_be_spelt_out(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "ascii", "backslashreplace", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    sides = counterexample([["1"], ["2"]], 0, ("Λ", "zero"))
    print_summary(report(claim("a", "refuted", counterexample=sides)))
    assert b"    \\u039b = [1]    zero = 0\n             [2]\n" in stream.buffer.getvalue()


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("stream", "shown"), [(io.StringIO, False), (Terminal, True)])
def test_progress_shows_on_a_terminal_only(stream, shown, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setattr(sys, "stderr", stream())
    with progress(2) as advance:
        advance(1, "[/b] a")
    assert ("[/b] a" in sys.stderr.getvalue()) is shown
    assert bool(sys.stderr.getvalue()) is shown
