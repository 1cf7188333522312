"""Text copied from a console. What was printed is rewritten as MATLAB assignments, each on its own line."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..algebra.arithmetic import LimitError
from ..algebra.parsing import Context, plain_spelling
from ..errors import EquivcheckError
from .printed_fractions import fraction_table, has_fraction, is_heading
from .printed_tables import DECIMAL, Lines, check_printed_sizes, console_table, numpy_table, starts_with_size
from .saved import MAX_VARIABLES
from .tables import located

MAX_COMMANDS = 100_000
PROMPT = re.compile(r"^(?:>>>?|octave:\d+>|julia>)", re.MULTILINE)

_NOTEBOOK = re.compile(r"^(?:In |Out)\[[0-9]+\]: ?", re.MULTILINE)
_NAME = r"[A-Za-z]\w{0,62}(?:\.[A-Za-z]\w{0,62})*+"
# Searched for one by one, since a pattern that starts with a literal is found many times faster.
_SIGNS_OF_A_PRINTOUT = (r"=(?:[ \t]*+\n| *[0-9]+[×x][0-9])", r":[ \t]*+\n", r"\[(?:\[|\]\()", "---")
_SAMPLED = 1_000_000  # characters, that tell whether it is a printout, and of which console
_HEADER = re.compile(rf"(?:[Mm]atrix )?({_NAME})(?: [Mm]atrix)?\s*(?:=|:|(?=\[\[))\s*(.*)")
_ASKED = re.compile(rf"print\(({_NAME})\)|({_NAME})(?:\s*=[^=].*)?")
_NUMPY_MATRIX = re.compile(r"\[\[[^\[\],;]*+\](?:\]|[ \t]*\n\s*\[)|(?<![\w.])(?:array|matrix)\(\[")
_NUMPY_START = re.compile(r"(?:(?:array|matrix)\()?(\[.*)")
_IS_CODE = re.compile(r"^(?:import|from|using) |\\begin\{", re.MULTILINE)
_IS_SYMBOLIC = re.compile(r"=\s*\n\s*\[[^\n;]*,[^\n;]*\] *\n")
_TITLE = re.compile(
    r"(?:Transfer function|Zero/pole/gain)(?::| '(?P<name>\w+)' from .*| from input.*)"
    r"|<(?:StateSpace|TransferFunction|LinearIOSystem)>.*|(?:StateSpace|TransferFunction)\{.*"
)
_PERIOD = re.compile(
    rf"(?:Sampl(?:e|ing) [Tt]ime(?: \(seconds\))?:|dt =)\s*(unspecified|True|{DECIMAL})(?: \(?(\w+)\)?)?"
)
_CAPTION = re.compile(r"(Continuous|Discrete)-time .*|Static gain\.|Model Properties")
_REMARK = re.compile(r"Name: .*|(?:Inputs|Outputs|States) \([0-9]+\): .*|dt = None")
_DELAY = re.compile(r"(?:(?:Input|Output|Internal|I/O) delay|\(values computed with all internal delays).*")
_SECONDS = dict.fromkeys(["s", "second", "seconds", None], "1")
_SECONDS |= {"milliseconds": "1/1000", "microseconds": "1/1000000", "minutes": "60", "hours": "3600"}


def _check_counts(variables: int, commands: int) -> None:
    if variables > MAX_VARIABLES or commands > MAX_COMMANDS:
        raise LimitError(
            f"the text is over the limit of {MAX_VARIABLES} printed variables or {MAX_COMMANDS} other lines"
        )


@dataclass
class _Display:
    """The printed parts of what may be one system, by key, each with its name and its line."""

    line: int
    name: str | None = None
    parts: dict[str, tuple[str, int, str]] = field(default_factory=dict)
    period: str | None = None
    is_system: bool = False
    is_ended: bool = False

    def assignments(self) -> list[tuple[str, int, str]]:
        if not (self.is_system and self.parts):
            return list(self.parts.values())
        name, period = self.name or "sys", f", {self.period}" if self.period else ""
        values = {key: value for key, (_, _, value) in self.parts.items()}
        if "G" in values:
            return [(name, self.line, f"tf({values['G']}{period})")]
        if set(values) == {"D"}:
            return [(name, self.line, f"ss([], [], [], {values['D']}{period})")]
        if set(values) >= set("ABCD"):
            arguments = ", ".join(values[key] for key in sorted(values))
            return [(name, self.line, f"{'dss' if 'E' in values else 'ss'}({arguments}{period})")]
        fields = [(f"{name}.{key}", line, value) for key, (_, line, value) in self.parts.items()]
        return [*fields, (f"{name}.Ts", self.line, self.period)] if self.period else fields


class _Transcript:
    def __init__(self, text: str, context: Context, is_matlab: bool) -> None:
        self.lines, self.context = Lines(text.split("\n")), context
        head = text[:_SAMPLED]
        self.is_numpy = not is_matlab and bool(_NUMPY_MATRIX.search(head)) and not _IS_CODE.search(head)
        self.is_symbolic = bool(_IS_SYMBOLIC.search(head))
        self.typed: dict[int, str] = {}  # the lines that are no printout
        self.displays: list[_Display] = []
        self.open: _Display | None = None
        while self.lines.next:
            line = self.lines.position
            try:
                self._step(line)
                _check_counts(len(self.displays), len(self.typed))
            except EquivcheckError:
                with located(f"line {line + 1}"):
                    raise

    def _begin(self, line: int, name: str | None = None, is_system: bool = False) -> _Display:
        self.open = _Display(line, name, is_system=is_system)
        self.displays.append(self.open)
        return self.open

    def _step(self, line: int) -> None:
        lines, end = self.lines, self.lines.end
        if self._caption() or self._title(line) or self._variable(line):
            return
        lines.move(end)
        self.typed[line], self.open = lines.lines[line], None
        lines.take()

    def _caption(self) -> bool:
        """Take a line that tells the time base of the system beside it, or tells nothing."""
        text, display = self.lines.next, self.open
        if period := _PERIOD.fullmatch(text):
            if text.startswith("dt") and not (display and (display.is_system or len(display.parts) == 4)):
                return False
            if not display or period[2] not in _SECONDS:
                raise EquivcheckError("this sample time follows no printed system, or has an unknown unit")
            is_given = period[1] not in ("unspecified", "True")
            display.period = f"{period[1]}*{_SECONDS[period[2]]}" if is_given else "-1"
        elif caption := _CAPTION.fullmatch(text):
            if display and caption[1] == "Discrete":
                display.period = display.period or "-1"
        elif not (display and _REMARK.fullmatch(text)):
            return False
        if display:
            display.is_system, display.is_ended = True, bool(display.parts)
        self.lines.take()
        return True

    def _title(self, line: int) -> bool:
        """Take a title, or a transfer matrix with or without one."""
        if title := _TITLE.fullmatch(self.lines.next):
            self._begin(line, title["name"], is_system=True)
            if not is_heading(self.lines.next):
                self.lines.take()
                return True
        is_awaited = self.open and self.open.is_system and not self.open.parts
        if not ((is_awaited or not self.typed) and has_fraction(self.lines)):
            return False
        self._fraction(self.open if self.open and is_awaited else self._begin(line, is_system=True))
        return True

    def _fraction(self, display: _Display) -> None:
        cells, is_discrete = fraction_table(self.lines, self.context)
        display.parts["G"], display.is_ended = ("G", display.line, cells), True
        display.period = display.period or ("-1" if is_discrete else None)

    def _variable(self, line: int) -> bool:
        """Take a name and what is printed for it."""
        lines = self.lines
        if PROMPT.match(lines.next) and self._is_nameless(lines.following()):
            asked = _ASKED.fullmatch(PROMPT.sub("", lines.next).strip())
            name, rest = (asked[1] or asked[2] if asked else "ans"), ""
            self.typed[line] = lines.next if "=" in lines.next else ""
        elif not (self.typed or self.displays) and self.is_numpy and (value := self._only_array()):
            self._add("ans", line, value)
            return True
        elif header := _HEADER.fullmatch(lines.next):
            name, rest = header.groups()
        else:
            return False
        if not rest:
            lines.take()
            inner = _HEADER.fullmatch(lines.next)
            if inner and inner[1] in tuple("ABCDEabcde") and not inner[2]:
                self._begin(line, name, is_system=True)
                return True
            if has_fraction(lines):
                self._fraction(self._begin(line, name, is_system=True))
                return True
        elif starts_with_size(rest):
            lines.next = rest
        value = self._numpy_array(rest or lines.next) if self.is_numpy else None
        if value is None and (not rest or lines.next == rest):
            value = console_table(lines, self.is_symbolic)
            may_be_row = lines.follows_closely() or re.match("[-+.0-9]|Column", lines.next)
            if value and may_be_row and not self._may_follow(lines.next):
                raise EquivcheckError(f"line {lines.position + 1} is neither a row of {name} nor a statement")
        if value is not None:
            self._add(name, line, value)
        return value is not None

    def _only_array(self) -> str | None:
        """An array without a name counts if it is the whole text."""
        value = self._numpy_array(self.lines.next)
        if value and self.lines.next:
            raise EquivcheckError("this array has no name; write A = before it")
        return value

    def _is_nameless(self, text: str) -> bool:
        """Julia and Python print a value without its name."""
        return starts_with_size(text) or (self.is_numpy and bool(_NUMPY_START.match(text)))

    def _may_follow(self, text: str) -> bool:
        return any(p.match(text) for p in (PROMPT, _HEADER, _PERIOD, _CAPTION, _DELAY, _TITLE, _REMARK))

    def _numpy_array(self, text: str) -> str | None:
        if not (start := _NUMPY_START.fullmatch(text)):
            return None
        lines, end, pieces = self.lines, self.lines.end, [start[1]]
        depth = start[1].count("[") - start[1].count("]")
        lines.take()
        while depth > 0 and lines.next and "=" not in lines.next.partition("]")[0]:
            pieces.append(lines.take())
            depth += pieces[-1].count("[") - pieces[-1].count("]")
        printed, _, tail = "\n".join(pieces).rpartition("]")
        is_whole = not depth and re.fullmatch(r"(?:,\s*dtype=\w+)?\)?", tail)
        if is_whole and (value := numpy_table(printed + "]")):
            return value
        lines.move(end)
        return None

    def _add(self, name: str, line: int, value: str) -> None:
        owner, _, key = name.rpartition(".")
        key, display = key.upper(), self.open
        if key not in tuple("ABCDE"):
            self._begin(line).parts[key], self.open = (name, line, value), None
            return
        if not display or display.is_ended or key in display.parts or (owner and owner != display.name):
            display = self._begin(line, owner or None)
        display.parts[key] = name, line, value

    def scripts(self) -> list[str]:
        printed = [assignment for display in self.displays for assignment in display.assignments()]
        typed = {line: PROMPT.sub("", text) for line, text in self.typed.items()}
        first_assigned: dict[str, int] = {}
        for line, text in typed.items():
            for name in re.findall(_NAME, text[:200].partition("=")[0]) if "=" in text else ():
                first_assigned.setdefault(name, line)
        first = min((line for _, line, _ in printed), default=0)
        # A command such as load matters no more once its results are printed.
        typed = {k: x for k, x in typed.items() if k > first or "=" in x or not PROMPT.match(self.typed[k])}

        def script(assignments: list[tuple[str, int, str]]) -> str:
            lines = [typed.get(line, "") for line in range(len(self.lines.lines))]
            for name, line, value in assignments:
                lines[line] += "; " * bool(lines[line]) + f"{name} = {value}"
            return "\n".join(lines)

        unexplained = [x for x in printed if first_assigned.get(x[0], x[1] + 1) > x[1]]
        return [script(x) for x in ([printed] if unexplained == printed else [unexplained, printed])]


def as_scripts(text: str, context: Context, is_matlab: bool) -> list[str]:
    """The scripts that ``text`` may mean, the best first; none if it holds no printout.

    A printout is rounded. So where a typed command gives a variable, the first script leaves out what was
    printed for it; the second is for when the command cannot be followed.
    """
    if not any(re.search(sign, text[:_SAMPLED]) for sign in _SIGNS_OF_A_PRINTOUT):
        return []
    _check_counts(text.count("=\n") // 6, 0)  # a system is printed in up to six parts
    check_printed_sizes(text)
    text = _NOTEBOOK.sub(lambda mark: ">>> " * (mark[0][0] == "I"), text) if "Out[" in text else text
    transcript = _Transcript(plain_spelling(text.replace("×", "x").replace("⋅", "0")), context, is_matlab)
    if not any(display.parts for display in transcript.displays):
        return []
    for line, typed in transcript.typed.items():
        if _DELAY.fullmatch(typed.strip()):
            raise EquivcheckError(f"line {line + 1}: a delay has no rational transfer function")
    return transcript.scripts()
