"""Following a script from top to bottom: its blocks, branches and loops."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import quoted
from ..keys import KEYS
from ..tables import check_size
from .assignments import Assignments
from .choice import UNNAMED, Workspace
from .closures import Jump
from .functions.table import IDLE_COMMANDS, KNOWN_PACKAGES, PREDEFINED, REPORTS, TABLE
from .machine import Abandoned
from .matrices import TOO_LONG
from .memory import Closure, Frame, derived, spoil
from .syntax import RAISES, Node, assignments, name, node, target_names, walk
from .values import (
    Items,
    Library,
    Lineage,
    Symbol,
    Unknown,
    Variable,
    as_table,
    is_model,
    is_scalar,
)

_ALLOWANCE_PER_NODE, _ALLOWANCE_PER_CHARACTER = 20, 30  # so that a typed matrix pays for arithmetic on it
_STEPS_PER_ROUND = 6


class Evaluator(Assignments):
    _collected: list[Any]

    def follow(self, program: Node) -> Workspace:
        self.assigned = {key: x.line for key, x in reversed(list(assignments(program)))}
        statement = program
        try:
            for statement in program.parts:
                sizes = (
                    len(x.text) * _ALLOWANCE_PER_CHARACTER + _ALLOWANCE_PER_NODE for x in walk(statement)
                )
                self.budget.begin_statement(sum(sizes))
                self._statement(statement)
            self._call_the_only_function()
        except Jump:
            pass
        except Abandoned as error:
            raise LimitError(str(error)) from None
        except RecursionError:
            raise LimitError(f"line {statement.line}: this is nested beyond the limit") from None
        return self.memory.workspace()

    def _call_the_only_function(self) -> None:
        """A file that only defines a function means what that makes. Its arguments are parameters."""
        root = self.memory.root
        values = {key: x.value for key, x in root.variables.items()}
        others = [x for x in values.values() if not (is_scalar(x) or isinstance(x, (Library, str)))]
        if len(others) == 1 and isinstance(others[0], Closure) and not (root.main or root.unnamed):
            self.uncalled, line = others[0], others[0].definition.line
            label = next(key for key, x in values.items() if x is self.uncalled)
            required = [x.text for x in self.uncalled.definition.parts[0].parts if x.kind == "name"]
            self.assigned = {}
            given = (node("keyword", line, name(key, line), text=key) for key in required)
            self._statement(node("call", line, name(label, line), *given))

    def _statement(self, tree: Node) -> Any:
        start, outer, self.made = len(self.read), self.made, None
        if self.language == "matlab" and tree.kind in ("name", "call"):
            tree = self._command(tree)
        value = self.run(tree)
        if self.made:
            made = replace(self.made, value=self._doubted(self.made.value, None))
            self.memory.root.unnamed = made
            if self._closes_the_loop(tree, made):
                self.memory.record(UNNAMED, made, self.memory.frame)
        self.made = outer
        if not self.memory.callers:
            del self.read[start:]
        return value

    def _closes_the_loop(self, tree: Node, made: Variable) -> bool:
        """Whether it is as in step(feedback(C*G, 1)), where the model that was named last is only a part."""
        named = [x.lineage for x in self.memory.frame.objects.values()]
        inside = [lineage for lineage in named if lineage in made.lineage.sources]
        is_joined = len(inside) > 1 and inside[-1] is named[-1]
        return is_joined and any(x.kind == "call" and x.parts[0].text == "feedback" for x in walk(tree))

    def _command(self, tree: Node) -> Node:
        """In MATLAB a bare name may run a script, and set(sys, 'Ts', 1) assigns a property."""
        if tree.kind == "name" or (len(tree.parts) == 1 and tree.parts[0].kind == "name"):
            word = (tree.parts[0] if tree.parts else tree).text
            is_known = self.memory.find(word) or word in self.memory.functions or word in self.context.values
            is_idle = word in PREDEFINED or word in REPORTS or word in IDLE_COMMANDS
            if is_known or is_idle or word.lower() in KEYS or word in self.assigned:
                return tree
            cause = f"{quoted(word)} may run another script, which is not read; "
            return node(
                "opaque", tree.line, text=cause + "copy its assignments here, or make the line a comment"
            )
        head, *given = tree.parts
        if head.text != "set" or not given or not is_model(self.run(given[0])):
            return tree
        pairs = zip(given[1::2], given[2::2])
        changes = (
            node(
                "assign",
                tree.line,
                value,
                node("field", tree.line, given[0], text=key.text if key.kind == "text" else "?"),
            )
            for key, value in pairs
        )
        return (
            node("block", tree.line, *changes)
            if len(given) % 2
            else node("opaque", tree.line, text="set(...) is not understood")
        )

    def _block(self, tree: Node) -> Any:
        value = None
        for part in tree.parts:
            value = self._statement(part)
        return value

    def _if(self, tree: Node) -> Any:
        parts = tree.parts
        for k in range(0, len(parts) - 1, 2):
            if isinstance(found := self.decided(parts[k]), Unknown):
                with self.doubting(found):
                    values = self.values(parts[k + 1 :])
                return derived(found, any(map(is_model, values)), values)
            if found:
                return self.run(parts[k + 1])
        return self.run(parts[-1]) if len(parts) % 2 else None

    def _doubt(self, tree: Node) -> Unknown:
        why = Unknown(tree.line, tree.text)
        with self.doubting(why):
            return derived(why, shares=self.values(tree.parts))

    def _try(self, tree: Node) -> None:
        """After a step that may fail, such as opening a file, the rest of the body is in doubt."""
        body, handler = tree.parts
        failures, risks = self.failures, self.risks
        why = Unknown(tree.line, "it is not known whether this try succeeds")
        for part in body.parts:
            with self.doubting(why) if self.risks > risks else nullcontext():
                self._statement(part)
        if self.failures > failures or self.risks > risks:
            with self.doubting(why):
                self.run(handler)

    def _jump(self, tree: Node) -> None:
        """A jump in doubt is not taken: what it would skip is followed in doubt instead."""
        value = self.run(tree.parts[0]) if tree.parts else None
        if not self.doubt:
            raise Jump(tree.text, value)
        why = self.doubts.setdefault("function" if tree.text == "return" else "loop", derived(self.doubt))
        why.shares.append(value)

    def _loop(self, rounds: Iterator[Unknown | None], body: Node, prepare: Any) -> None:
        """``rounds`` yields before each round: None, or why the number of those left is not known."""
        outer = self.doubts.pop("loop", None)
        try:
            with self.doubting(outer) if outer else nullcontext():
                for why in rounds:
                    self.budget.left -= _STEPS_PER_ROUND
                    too_long = (
                        Unknown(body.line, TOO_LONG, error=LimitError) if self.budget.exhausted else None
                    )
                    if why := why or self.doubt or too_long:
                        self._in_doubt(body, prepare, why)
                        break
                    try:
                        self.run(body)
                    except Jump as jump:
                        if jump.kind == "return":
                            raise
                        if jump.kind == "break":
                            break
        finally:
            self.doubts.pop("loop", None)
            self.doubts |= {"loop": outer} if outer else {}

    def _in_doubt(self, body: Node, prepare: Any, why: Unknown) -> None:
        """The second round sees which values the first has made share memory."""
        count = 2 if self.in_place and "block" not in self.doubts else 1
        with self.doubting(why):
            for _ in range(count):
                prepare(why)
                self.run(body)

    def _for(self, tree: Node) -> None:
        target, source, body = tree.parts
        start, values = len(self.read), self.run(source)
        lineage = Lineage(tuple(self.read[start:]))
        items = self.attempt(
            tree.line, lambda: self.on.iterated(values), [values] * isinstance(values, Unknown), False
        )

        def bind(value: Any) -> None:
            self.store(target, Variable(self.on.settled(value), tree.line, lineage), is_counter=True)

        def rounds() -> Iterator[Unknown | None]:
            if isinstance(items, Unknown):
                cause = (
                    items.cause
                    if "depends on" in items.cause
                    else f"what follows depends on a loop that is not followed ({items.cause})"
                )
                yield Unknown(tree.line, cause, error=items.error)
            for value in items if not isinstance(items, Unknown) else ():
                bind(value)
                yield None

        self._loop(rounds(), body, lambda why: bind(derived(why, shares=[values])))

    def _while(self, tree: Node) -> None:
        condition, body = tree.parts

        def rounds() -> Iterator[Unknown | None]:
            while found := self.decided(condition):
                yield found if isinstance(found, Unknown) else None

        self._loop(rounds(), body, lambda _: self.run(condition))

    def _comprehension(self, tree: Node) -> Any:
        memory, outer = self.memory, getattr(self, "_collected", [])
        collected: list[tuple[Any, Unknown | None]] = []
        frame, self._collected = memory.frame, collected
        memory.frame = Frame(parent=frame)
        try:
            self.run(tree.parts[0])
        finally:
            memory.frame, self._collected = frame, outer
        values = [value for value, _ in collected]
        if why := next((doubt for _, doubt in collected if doubt), None):
            return derived(why, shares=values)
        check_size(len(values), 0)
        if tree.text == "list":
            return Items(values)
        if tree.parts[0].parts[2].text != "row":
            return self.vector(values)
        return self.attempt(
            tree.line, lambda: self.on.grid([[self.on.transpose(as_table(x))] for x in values]), values, False
        )

    def _collect(self, tree: Node) -> None:
        self._collected.append((self.run(tree.parts[0]), self.doubt))

    def _scope(self, tree: Node) -> None:
        loop, own, kept = tree.parts
        frame = self.memory.frame
        self.budget.left -= len(frame.variables) // 4
        variables, objects = dict(frame.variables), dict(frame.objects)
        self.run(loop)
        local = (frame.variables.keys() - variables.keys() - set(target_names(kept))) | set(target_names(own))
        for key in local:
            for now, before in ((frame.variables, variables), (frame.objects, objects)):
                now.update({key: before[key]}) if key in before else now.pop(key, None)
        unsure = [key for key in tree.text.split() if frame.variables.get(key) is not variables.get(key)]
        cause = "this loop assigns a global variable, which Julia does only in the REPL; declare it global"
        self.memory.poison(frame, unsure, Unknown(tree.line, cause))

    def _unreadable(self, tree: Node) -> Unknown:
        self.failures += 1
        self.risks += tree.text == RAISES
        values = self.values(tree.parts)
        self.escaped += tuple(x for x in values if isinstance(x, Closure) and x not in self.escaped)
        unknown = Unknown(tree.line, tree.text, may_be_model=True, foreign=True, shares=values)
        unknown.of_systems = any(map(is_model, values))
        unknown.is_model = unknown.of_systems or any(_makes_model(x) for x in tree.parts)
        return unknown

    def _mutate(self, tree: Node) -> None:
        found = (self.memory.find(x.text) if x.kind == "name" else Variable(self.run(x)) for x in tree.parts)
        spoil([x.value for x in found if x], Unknown(tree.line, tree.text))

    def _opaque(self, tree: Node) -> None:
        self.memory.lose_track(Unknown(tree.line, tree.text), is_stray=bool(tree.parts))

    def _star(self, tree: Node) -> None:
        if tree.text.partition(".")[0] in KNOWN_PACKAGES:
            self.stars.append(tree.text)
            return
        hidden = self.memory.root.hidden
        self.memory.lose_track(Unknown(tree.line, f"the names that {tree.text} defines are not read"))
        self.memory.root.hidden = hidden

    def _clear(self, tree: Node) -> None:
        if why := self.doubt:
            self.memory.poison(self.memory.frame, self.memory.matching(tree.text), why)
        else:
            self.memory.clear(tree.text)

    def _symbols(self, tree: Node) -> None:
        for word in tree.text.split():
            self.store(name(word, tree.line), Variable(Symbol(word), tree.line))

    def _global(self, tree: Node) -> None:
        """A function inside another may assign the outer one's variables; MATLAB's globals change unseen."""
        memory, names = self.memory, tree.text.split()
        if tree.parts:
            why = Unknown(tree.line, "a nested function assigns this variable, and is not followed")
            for frame in [*memory.callers, *filter(None, [memory.frame.parent])]:
                if frame is not memory.root or self.language == "matlab":
                    memory.poison(frame, names, why)
        elif self.language != "matlab":
            memory.frame.shared.update(names)
        else:
            memory.volatile.update(names)
            for word in names:
                unknown = Unknown(tree.line, f"{word} is global, so its value is set elsewhere")
                self.store(name(word, tree.line), Variable(unknown, tree.line))


def _makes_model(mention: Node) -> bool:
    """Whether this name in an unreadable statement is that of a function which makes a model."""
    entry = TABLE.get(("matlab", mention.parts[0].text)) if mention.kind == "keyword" else None
    return entry is not None and entry.model
