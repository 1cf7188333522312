"""The statements of MATLAB and Octave."""

from __future__ import annotations

import re
from collections import Counter

from ...algebra.parsing import quoted
from ...errors import EntryError
from .functions.table import IDLE_COMMANDS
from .statements import OPAQUE, Statements, opaque
from .syntax import Node, assignments, name, node, spoil, walk, words
from .tokens import Dialect, spelling, tokens

_ENDS = words("end endif endfor endparfor endwhile endswitch end_try_catch endfunction end_unwind_protect")
_CASES = words("case otherwise")
_COMMANDS = words("clear clearvars syms load global persistent")


class _Matlab(Statements):
    def __init__(self, text: str, dialect: Dialect) -> None:
        super().__init__(tokens(text, dialect), dialect)
        self.functions: list[Node] = []
        self.assigned = {a.text for a, b in zip(self.tokens, self.tokens[1:]) if b.text == "="}
        self.bracketed = Counter(a.text for a, b in zip(self.tokens, self.tokens[1:]) if b.text == "(")
        self.declared: set[str] = set()  # by syms

    def statement(self) -> Node:
        word, following = self.next.text, self.ahead()
        if self.next.kind == "name" and following.text != "=":
            if read := _BLOCKS.get(word):
                return read(self)
            is_variable = word in self.assigned
            if word in OPAQUE and not is_variable:
                return opaque(word, self.rest_of_statement()[0].line)
            if word in _COMMANDS and not is_variable:
                return self._command()
            is_word = following.spaced and following.text != "("
            if word in _ENDS or (
                word in IDLE_COMMANDS and not is_variable and (is_word or following.text in ";,\n")
            ):
                return node("block", self.rest_of_statement()[0].line)
            if word == "const" and following.kind == "name":
                self.take()
            if following.text == self.ahead(2).text in ("+", "-") and self.ahead(3).text in ";,\n":
                line, self.position = following.line, self.position + 3
                return node(
                    "assign", line, node("number", line, text="1"), name(word, line), text=following.text
                )
        if word == following.text in ("+", "-"):
            raise EntryError("++ and -- are not understood here; write x += 1")
        found = self.simple(tuples=self.dialect == "either" and self._is_tuple())
        if found.kind == "assign" and self._is_of_the_variable(found.parts[1]):
            found = found._replace(parts=(found.parts[0], found.parts[1].parts[0]))
        return self._checked(found)

    def _is_of_the_variable(self, target: Node) -> bool:
        """Whether it is the symbolic function G(s), which is never called, and no entry of G."""
        if target.kind != "call" or [x[:2] for x in target.parts[1:]] not in (
            [("name", "s")],
            [("name", "z")],
        ):
            return False
        is_symbol = target.parts[1].text in self.declared - self.assigned
        return is_symbol and self.bracketed[target.parts[0].text] == 1

    def _is_tuple(self) -> bool:
        """Whether ``a, b =`` comes next."""
        k = 0
        while self.ahead(k).kind == "name" and self.ahead(k + 1).text == ",":
            k += 2
        return k > 0 and self.ahead(k).kind == "name" and self.ahead(k + 1).text == "="

    def _checked(self, found: Node) -> Node:
        """``found``, followed by the effect of any eval inside it."""
        calls = (x.parts for x in walk(found, into_functions=False) if x.kind == "call")
        called = (x[1].text if x[0].text in ("feval", "builtin") and x[1:] else x[0].text for x in calls)
        hiding = (OPAQUE | ({"load"} if found.kind == "call" else set())) - self.assigned
        if self.uses_opaque and (word := next((x for x in called if x in hiding), None)):
            return node("block", found.line, found, opaque(word, found.line))
        return found

    def _command(self) -> Node:
        first, *rest = self.rest_of_statement()
        word, line, text = first.text, first.line, spelling(rest)
        given = re.findall(r"[-\w.*/\\:]+", text)
        is_literal = not text.startswith("(") or all(x.kind != "name" for x in rest)
        if word == "syms" and is_literal:
            self.declared.update(given)
            return self._symbols(text, line)
        if word == "persistent":
            names = [name(x.text, line) for x in rest if x.kind == "name"]
            return spoil("a persistent variable is not followed", line, names, [])
        if word == "global":
            return node("global", line, text=" ".join(x.text for x in rest if x.kind == "name"))
        if not is_literal or "-regexp" in given:
            return opaque(word, line)
        if word == "load":
            return self._load([x for x in given if not x.startswith("-")], line)
        everything = given in ([], ["all"], ["-all"], ["variables"], ["-variables"], ["classes"])
        if not everything and any(x.startswith("-") and x != "-except" for x in given):
            return opaque(word, line)
        return node("clear", line, text="" if everything else " ".join(given))

    @staticmethod
    def _symbols(text: str, line: int) -> Node:
        """A function of time, as x(t), and a matrix of symbols are no parameters."""
        names = re.findall(r"[^\W\d]\w*", re.sub(r"\w+\([^)]*\)", "", text))
        names = [x for x in names if x not in ("real", "positive", "integer", "rational", "clear")]
        others = names if re.search(r"\[|\s\d", text) else re.findall(r"(\w+)\(", text)
        cause = "only plain symbols are understood"
        unknown = spoil(cause, line, [name(x, line) for x in others], [])
        return node("block", line, node("symbols", line, text=" ".join(names)), unknown)

    @staticmethod
    def _load(given: list[str], line: int) -> Node:
        """It sets the variables that it names; a text file sets the one named after it."""
        stem = re.fullmatch(r"(?:.*[/\\])?([A-Za-z]\w*)\.(?:txt|csv)", given[0]) if len(given) == 1 else None
        names = [stem[1]] if stem else given[1:]
        if not names or not all(x.isidentifier() for x in names):
            return opaque("load", line)
        return spoil(
            f"{quoted(given[0])} is loaded, and is not read", line, [name(x, line) for x in names], []
        )

    def _if(self) -> Node:
        return self.conditional(_ENDS)

    def _for(self) -> Node:
        line = self.take().line
        bracketed = self.accept("(")
        target = name(self.take().text, line)
        self.expect("=")
        values = self.expression() if bracketed else self.head()
        if bracketed:
            self.expect(")")
        return self.closed(node("for", line, target, values, self.body(_ENDS)))

    def _while(self) -> Node:
        return self.closed(node("while", self.take().line, self.head(), self.body(_ENDS)))

    def _do(self) -> Node:
        line, body = self.take().line, self.body({"until"})
        self.take()
        return node("doubt", line, node("while", line, self.head(), body), text="do … until is not followed")

    def _switch(self) -> Node:
        line, subject, parts = self.take().line, self.head(), []
        self.body(_ENDS | _CASES)
        while self.accept("case"):
            parts += [node("chain", line, subject, self.head(), text="case"), self.body(_ENDS | _CASES)]
        if self.accept("otherwise"):
            parts.append(self.body(_ENDS))
        return self.closed(node("if", line, *parts))

    def _try(self) -> Node:
        line, body = self.take().line, self.body(_ENDS | {"catch", "unwind_protect_cleanup"})
        if self.accept("unwind_protect_cleanup"):
            return self.closed(node("block", line, body, self.body(_ENDS)))
        if self.accept("catch") and self.next.kind == "name" and self.ahead().text in ";\n":
            self.position += self.next.text not in _ENDS
        return self.closed(node("try", line, body, self.body(_ENDS)))

    def _arguments(self) -> Node:
        """The block that gives a function's arguments their defaults, as in ``k (1, 1) double = 2``."""
        line, defaults = self.take().line, []
        while self.next.text not in _ENDS and self.next.kind != "end":
            first, is_field = self.next, self.ahead().text == "."
            while self.next.text not in ("=", "\n", ";", ""):
                self.skip_brackets()
            if self.accept("="):
                at, label, value = first.line, name(first.text, first.line), self.expression()
                is_given = node("call", at, name("exist", at), node("text", at, text=first.text))
                default = node("if", at, is_given, node("block", at), node("assign", at, value, label))
                defaults.append(
                    spoil("named arguments are not followed", at, [label], []) if is_field else default
                )
            self.take()
        return self.closed(node("block", line, *defaults))

    def _function(self) -> Node:
        """Functions can be called before their definition, so they are set aside."""
        line, head = self.take().line, self.expression()
        results = []
        if self.accept("="):
            results = list(head.parts[0].parts) if head.kind == "grid" and head.parts else [head]
            head = self.expression()
        label, *parameters = head.parts if head.kind == "call" else [head]
        count = len(self.functions)
        self.functions.append(head)
        body = self.block(_ENDS)
        if self.take().kind != "end":  # those inside it share its variables
            self.functions[count + 1 :] = [self._nested(x) for x in self.functions[count + 1 :]]
        lists = node("list", line, *parameters), node("list", line, *results)
        self.functions[count] = node("function", line, *lists, body, text=label.text)
        return node("block", line)

    @staticmethod
    def _nested(function: Node) -> Node:
        names = " ".join({key: 0 for key, _ in assignments(function.parts[2])})
        shared = node("global", function.line, name("nested", function.line), text=names)
        return function._replace(
            parts=(*function.parts[:2], node("block", function.line, shared, function.parts[2]))
        )

    def program(self) -> Node:
        """A file that is one function is read as if its body were a script."""
        self.uses_opaque = any(
            token.text in OPAQUE or token.text in ("feval", "builtin") for token in self.tokens
        )
        self.skip_lines()
        is_function = self.next.text == "function"
        script = self.block(())
        if is_function and self.functions and not any(part.parts for part in script.parts):
            script = self.functions.pop(0).parts[2]
            no_arguments = node("assign", 1, node("number", 1, text="0"), name("nargin", 1))
            script = script._replace(parts=(no_arguments, *script.parts))
        definitions = (node("assign", x.line, x, name(x.text, x.line)) for x in self.functions)
        return node("block", 1, *definitions, *script.parts)


_BLOCKS = {
    "if": _Matlab._if,
    "for": _Matlab._for,
    "parfor": _Matlab._for,
    "while": _Matlab._while,
    "do": _Matlab._do,
    "switch": _Matlab._switch,
    "try": _Matlab._try,
    "unwind_protect": _Matlab._try,
    "arguments": _Matlab._arguments,
    "function": _Matlab._function,
}


def parse(text: str, dialect: Dialect) -> Node:
    return _Matlab(text, dialect).program()
