"""A model from MATLAB, Octave or Julia text.

Assignments are worked out exactly. One that is not understood makes its variable *unknown*, which is an
error, with that line's number, if and only if the model depends on it. Nothing is ever run.
"""

from __future__ import annotations

import re
from typing import Any

from ..algebra.parsing import Context, Token, quoted
from ..errors import EquivcheckError, ShapeError
from .keys import KEYS
from .script_expressions import ScriptParser
from .script_functions import is_label
from .script_scope import Scope, UnknownError
from .script_tokens import OPENING, outermost, spelling, statements
from .script_values import Table


def _words(*lines: str) -> frozenset[str]:
    return frozenset(" ".join(lines).split())


_DEFINITIONS = _words("function struct macro")
_OPENERS = _DEFINITIONS | _words("if for parfor while switch try do unwind_protect begin let")
_CLOSERS = _words("end endif endfor endwhile endswitch end_try_catch endfunction until end_unwind_protect")
_BRANCHES = _words("else elseif case otherwise catch finally break continue return unwind_protect_cleanup")
_CLEARS = _words("clear clearvars syms")
# Commands that need no arguments and change no variable.
_HARMLESS = _words(
    "clc clf cla close figure hold grid box axis legend format warning more tic toc pause drawnow shg who",
    "whos diary echo beep home zoom sgrid zgrid ngrid colorbar ans",
)
_COMMANDS = _OPENERS | _CLOSERS | _BRANCHES | _CLEARS | _HARMLESS
# Commands that can assign any variable out of our sight.
_OPAQUE = _words(
    "load eval evalc evalin assignin run source include includet uiopen uiimport global keyboard"
)
_ASSIGNMENT = re.compile(r"\.?[-+*/^]?=")
_CHANGES_ITS_ARGUMENT = re.compile(r"(?!.*(plot|scatter|line|label|title|lims|annotate|legend))[\w.]+!")


class Script:
    def __init__(self, context: Context, dialect: str) -> None:
        self.context, self.dialect, self.scope = context, dialect, Scope(context)
        self.blocks: list[str] = []  # the loops, conditions and definitions that are open
        self.may_have_returned = False

    def run(self, program: list[list[Token]]) -> None:
        """A file that is one MATLAB function is read as if its body were a script."""
        is_function = bool(program) and program[0][0].text == "function" and self.dialect != "julia"
        last_words = {"return", "function", *_CLOSERS} if is_function else {"return"}
        for tokens in program[is_function:]:
            if tokens[0].text in last_words and not self.blocks:
                return
            self._statement(tokens[1:] if tokens[0].text == "const" and len(tokens) > 1 else tokens)

    def _statement(self, tokens: list[Token]) -> None:
        outer = outermost(tokens)
        around = self._follow_blocks(tokens, outer)
        if around & _DEFINITIONS:
            return
        self._hidden_changes(tokens, outer)
        certain = not (around or self.may_have_returned)
        signs = [k for k in outer if _ASSIGNMENT.fullmatch(tokens[k].text)]
        target = [tokens[k].text for k in outer if signs and 0 < k < signs[0]]
        if not signs:
            self._command(tokens, certain)
        elif certain and len(signs) == 1 and tokens[0].kind == "name" and target in ([], ["("], ["["]):
            self._assign(tokens)
        else:
            places = range(signs[-1]) if tokens[0].text in OPENING else [k for k in outer if k < signs[-1]]
            names = [tokens[k].text for k in places if tokens[k].kind == "name"]
            in_place = self.dialect != "matlab" and ("[" in target or tokens[signs[0]].text[0] == ".")
            self.scope.spoil(
                self.scope.with_aliases(names) if in_place else names,
                tokens,
                "this form of assignment is not understood; assign each matrix as in A = [1 2; 3 4]"
                if certain
                else "an assignment that depends on a loop or a condition is not followed",
            )

    def _follow_blocks(self, tokens: list[Token], outer: list[int]) -> set[str]:
        """Open and close blocks, and return the kinds of those that the statement lies in."""
        around = set(self.blocks)
        inline = ("if", "for", "while") + (() if self.dialect == "matlab" else ("begin", "do", "let"))
        for k in outer:
            word, before = tokens[k].text, tokens[k - 1]
            in_prose = before.kind == "name" and before.text not in _BRANCHES and tokens[0].text != "@"
            is_assigned = tokens[k + 1 : k + 2] and tokens[k + 1].text == "="
            if not is_assigned and (word in inline and not in_prose if k else word in _OPENERS):
                self.blocks.append(word)
                around.add(word)
            elif word in _CLOSERS and self.blocks:
                self.blocks.pop()
            elif word == "return" and around and not around & _DEFINITIONS:
                self.may_have_returned = True
        return around

    def _hidden_changes(self, tokens: list[Token], outer: list[int]) -> None:
        in_control = tokens[0].text in _OPENERS | _BRANCHES
        for k in outer if in_control else [0]:
            word = tokens[k].text
            if (
                word in _OPAQUE
                and word not in self.scope.variables
                and spelling(tokens[k + 1 : k + 2]) != "="
            ):
                raise EquivcheckError(
                    f"line {tokens[k].line}: {word} can change any matrix, and is not understood; "
                    "write out the assignments instead"
                )
        if call := next((t.text for t in tokens if _CHANGES_ITS_ARGUMENT.fullmatch(t.text)), None):
            names = self.scope.with_aliases([t.text for t in tokens if t.text in self.scope.variables])
            self.scope.spoil(names, tokens, f"{call}(...) changes its argument, and is not understood")

    def _assign(self, tokens: list[Token]) -> None:
        """``name = value``, ``name(i, j) = value``, or the same with ``+=`` and the like."""
        parser = ScriptParser(tokens, self.context, self.dialect, self.scope.value)
        names = [parser.take().text]
        if self.dialect != "matlab" and parser.next.text[0] in "[.":
            names = self.scope.with_aliases(names)
        try:
            value = self._new_value(parser, names[0])
        except EquivcheckError as error:
            line, cause = (
                (error.line, error.cause) if isinstance(error, UnknownError) else (parser.line, error)
            )
            value = UnknownError(line, cause)
        self.scope.assign(names, value, tokens[0].line, tokens[2:] if tokens[1].text == "=" else tokens)

    def _new_value(self, parser: ScriptParser, name: str) -> Any:
        if parser.next.text == "=":
            parser.take()
            return parser.whole()
        operations, old = parser.operations, self.scope.value(name)
        if parser.next.text not in ("(", "["):
            old, sign, new = (
                self.context.symbol(name) if old is None else old,
                parser.take().text,
                parser.whole(),
            )
            return (
                operations.replace(old, [None] * 2, new)
                if sign == ".="
                else parser.apply(sign[:-1], old, new)
            )
        old = Table([], 0) if old is None else old
        indices, sign, new = parser.arguments(old), parser.take().text, parser.whole()
        if sign not in ("=", ".="):
            new = parser.apply(sign[:-1], operations.select(old, indices), new)
        return operations.replace(old, indices, new)

    def _command(self, tokens: list[Token], certain: bool) -> None:
        """A statement with no equals sign."""
        head, line = tokens[0].text, tokens[0].line
        names = [token.text for token in tokens if token.kind == "name"]
        if head in _CLEARS:
            self._clear(tokens, certain)
        elif {spelling(tokens[:2]), spelling(tokens[-2:])} & {"++", "--"} and names:
            self.scope.spoil(names, tokens, "++ and -- are not understood; write x += 1")
        elif head == "set":
            inner = tokens[2:]
            properties = [inner[k + 1].text for k in outermost(inner[:-1]) if inner[k].text == ","][::2]
            if not all(is_label(text[1:-1]) for text in properties):
                self.scope.spoil(names[1:2], tokens, "set(...) is not understood")
        elif head in self.scope.variables or head in _COMMANDS or head == "@" or tokens[0].kind == "string":
            return
        elif tokens[0].kind != "name" or (head.lower() in KEYS and len(tokens) > 1):
            raise EquivcheckError(
                f"line {line}: {quoted(spelling(tokens))} is not understood; "
                "write each matrix as in A = [1 2; 3 4], and start a comment with %"
            )
        elif (
            len(tokens) == 1
            and head.lower() not in KEYS
            and head.partition(".")[0] not in self.scope.variables
        ):
            raise EquivcheckError(
                f"line {line}: {quoted(head)} may run another script, which is not read; "
                "copy its assignments here, or make the line a comment"
            )

    def _clear(self, tokens: list[Token], certain: bool) -> None:
        patterns = re.findall(r"[-\w.*]+", spelling(tokens[1:]))
        everything = patterns in ([], ["all"], ["-all"], ["variables"])
        if not certain or (not everything and any(p.startswith("-") and p != "-except" for p in patterns)):
            names = list(self.scope.variables) if everything or certain else self.scope.matching(patterns)
            self.scope.spoil(names, tokens[:1], f"this {tokens[0].text} is not followed")
        elif everything:
            self.scope.clear()
        else:
            cleared, _, kept = " ".join(patterns).partition("-except")
            names = self.scope.matching(cleared.split() or ["*"])
            for name in set(names) - set(self.scope.matching(kept.split())):
                del self.scope.variables[name]


def read_script(text: str, context: Context, suffix: str) -> Any:
    """The model in a script. Where the languages differ, the suffix or a ``using`` line decides."""
    is_julia = suffix == ".jl" or (suffix != ".m" and re.search(r"^using [A-Z]", text, re.MULTILINE))
    script = Script(context, "julia" if is_julia else "matlab" if suffix == ".m" else "either")
    context.allow_for(len(text))
    script.run(list(statements(text, script.dialect, _COMMANDS)))
    try:
        return script.scope.model()
    except EquivcheckError as error:
        code = re.sub("[%#].*", "", text)
        misfit = isinstance(error, ShapeError) or "ragged" in str(error)
        if misfit and re.search("[0-9],[0-9]", code) and not re.search(r"[0-9]\.[0-9]", code):
            raise ShapeError(
                f"{error}; a comma separates entries, so make any decimal comma a point"
            ) from None
        raise
