"""The statements of Julia."""

from __future__ import annotations

import re

from ...errors import EntryError
from .statements import OPAQUE, Statements, opaque
from .syntax import Node, assignments, name, node, spoil, target_names, walk, words
from .tokens import tokens

_END = words("end")
_DECLARATIONS = words("using import export abstract macro")
_SYMBOLS = words("variables syms vars parameters")
# Macros that run the statement after them as it is, and those that run nothing of ours.
_TRANSPARENT = words("show time timev elapsed inbounds fastmath simd inline noinline kwdef with_kw")
_STATIC = words("SMatrix SVector MMatrix MVector")
_IDLE = words("assert info warn debug error printf sprintf test btime benchmark doc")


def _unpacking(struct: Node, keys: list[str], line: int) -> Node:
    """(; k, c) = p."""
    fields = node("list", line, *(node("field", line, struct, text=key) for key in keys))
    return node("assign", line, fields, node("list", line, *(name(key, line) for key in keys)))


class _Julia(Statements):
    openers = words("begin do let quote struct macro module if for while function try")

    def __init__(self, text: str) -> None:
        super().__init__(tokens(text, "julia"), "julia")
        self.in_function = False

    def statement(self) -> Node:
        word, line = self.next.text, self.next.line
        if (word, self.ahead().text, self.ahead(2).text) == ("Base", ".", "@"):
            self.position += 2
            word = "@"
        if word == "mutable" and self.ahead().text == "struct":
            self.take()
            word = "struct"
        if read := _BLOCKS.get(word):
            return read(self)
        if (word in _DECLARATIONS and self.ahead().kind == "name") or word == "using":
            self.rest_of_statement((";", "\n"))
            return node("block", line)
        if word in ("const", "local"):
            self.take()
        found = self.simple(tuples=True)
        if found.kind == "assign" and found.parts[1].kind == "call" and not found.text:
            label, *parameters = found.parts[1].parts
            function = self.function(label.text, node("list", line, *parameters), found.parts[0])
            return node("assign", line, function, label)
        if found.kind == "assign" and found.parts[1].kind == "struct":
            found = _unpacking(found.parts[0], [x.text for x in found.parts[1].parts], line)
        calls = (x.parts[0].text for x in walk(found, into_functions=False) if x.kind == "call")
        hidden = [opaque(call, line) for call in calls if call in OPAQUE - {"run"}]
        return node("block", line, found, *hidden) if hidden else found

    def atom(self) -> Node:
        """In Julia a block has a value."""
        token = self.next
        if token.text == "@" and self.ahead().text in _STATIC:
            self.position += 2
        elif token.text == "√":
            self.take()
            with self.nested():
                return node("call", token.line, name("sqrt", token.line), self.suffixed())
        elif token.text in ("let", "if") or (token.text == "begin" and not self.in_index):
            with self.inside():
                return _BLOCKS[token.text](self)
        elif token.kind == "string" and re.search(r"\$\([^)]*!\(", token.text):
            return opaque("a call inside a text", self.take().line)
        return super().atom()

    def _target(self, part: Node) -> Node:
        return part if part.kind == "struct" else super()._target(part)

    def _own_scope(self, body: Node, is_nested: bool) -> Node:
        """Inside a function, an inner one may assign the variables around it."""
        names = " ".join({key: 0 for key, _ in assignments(body)})
        shared = node("global", body.line, name("nested", body.line), text=names)
        return node("block", body.line, shared, body) if is_nested else body

    def _function_body(self) -> Node:
        outer, self.in_function = self.in_function, True
        try:
            return self._own_scope(self.body(_END), outer)
        finally:
            self.in_function = outer

    def _let(self) -> Node:
        line, parameters = self.take().line, []
        while self.next.text not in ("\n", ";"):
            key = self.take().text
            self.expect("=")
            parameters.append(node("keyword", line, self.expression(), text=key))
            self.accept(",")
        function = self.function("", node("list", line, *parameters), self._function_body())
        return self.closed(node("call", line, function))

    def _struct(self) -> Node:
        """The function that makes one."""
        line, label = self.take().line, name(self.take().text, self.next.line)
        while self.next.text not in (";", "\n", ""):
            self.take()
        body = [x for x in self.body(_END).parts if x.kind != "text"]
        fields = [
            node("keyword", line, x.parts[0], text=x.parts[-1].text) if x.kind == "assign" else x
            for x in body
        ]
        if not all(
            x.kind == "name" or (x.kind == "keyword" and x.parts[0].kind != "function") for x in fields
        ):
            return self.closed(spoil(f"the struct {label.text} is not followed", line, [label], []))
        value = node(
            "struct", line, *(node("keyword", line, name(x.text, line), text=x.text) for x in fields)
        )
        return self.closed(
            node("assign", line, self.function(label.text, node("list", line, *fields), value), label)
        )

    def _global(self) -> Node:
        line, start = self.take().line, self.position
        found = self.simple(tuples=True)
        names = [
            key for x in (found.parts[1:] if found.kind == "assign" else [found]) for key in target_names(x)
        ]
        declaration = node("global", self.tokens[start].line, text=" ".join(names))
        return node("block", line, declaration, *([found] if found.kind == "assign" else []))

    def _if(self) -> Node:
        return self.conditional(_END)

    def _local(self, loop: Node, targets: list[Node]) -> Node:
        """A loop's new variables are its own. Outside a function, overwriting an older one works in the
        REPL but makes a new one in a file."""
        declared = {key for x in walk(loop) if x.kind == "global" for key in x.text.split()}
        unsure = {
            key
            for key, x in assignments(loop)
            if not (self.in_function or x.text or key in declared)
            and any(key in target_names(t) and t.kind in ("name", "list") for t in x.parts[1:])
            and not any(y.kind == "name" and y.text == key for y in walk(x.parts[0]))
        }
        own = node("list", loop.line, *targets)
        kept = node("list", loop.line, *(name(key, loop.line) for key in sorted(declared)))
        return self.closed(node("scope", loop.line, loop, own, kept, text=" ".join(sorted(unsure))))

    def _for(self) -> Node:
        line, heads = self.take().line, self.loop_heads()
        loop = self.body(_END)
        if len(heads) > 1 and any(x.text == "break" for x in walk(loop)):
            loop = node("doubt", line, loop, text="a break out of several loops is not followed")
        for target, values in reversed(heads):
            loop = node("for", line, target, values, loop)
        return self._local(loop, [target for target, _ in heads])

    def _while(self) -> Node:
        return self._local(node("while", self.take().line, self.head(), self.body(_END)), [])

    def _begin(self) -> Node:
        if self.take().text == "module":
            self.take()
        return self.closed(self.body(_END))

    def _function(self) -> Node:
        line, head = self.take().line, self.expression()
        if head.kind != "call":
            raise EntryError("this function is not understood")
        if self.next.text == "where":
            self.rest_of_statement()
        label, *parameters = head.parts
        function = self.function(label.text, node("list", line, *parameters), self._function_body())
        return self.closed(node("assign", line, function, label))

    def _macro(self) -> Node:
        line, word = self.take().line, self.take().text
        if word in _TRANSPARENT and self.next.spaced:
            with self.nested():
                return self.statement()
        if word == "unpack":
            value, *targets = self.simple(tuples=True).parts
            keys = [key for x in targets for key in target_names(x)]
            return _unpacking(value, keys, line)
        found = self.rest_of_statement((";", "\n"))
        names = [a.text for a, b in zip(found, [*found[1:], self.next]) if a.kind == "name" and b.text != "("]
        if word in _SYMBOLS and all(x.kind == "name" or x.text in (",", "::") for x in found):
            return node("symbols", line, text=" ".join(names))
        if word in ("load", "eval"):
            return opaque(f"@{word}", line)
        cause = f"the macro @{word} is not understood"
        effects = self.effects(found, cause, line)
        if word in _IDLE or word in _TRANSPARENT or word in ("gif", "animate"):
            return effects
        changed = [name(text, line) for text in names]
        return node(
            "block",
            line,
            effects,
            node("mutate", line, *changed, text=cause),
            spoil(cause, line, changed, []),
        )


_BLOCKS = {
    "if": _Julia._if,
    "for": _Julia._for,
    "while": _Julia._while,
    "begin": _Julia._begin,
    "module": _Julia._begin,
    "function": _Julia._function,
    "let": _Julia._let,
    "struct": _Julia._struct,
    "global": _Julia._global,
    "@": _Julia._macro,
}


def parse(text: str) -> Node:
    return _Julia(text).block(())
