"""The store: variables, their values at the start, and reading and writing inside arrays and records."""

from collections.abc import Mapping, Set
from functools import lru_cache

from ...spec.trees import Char, Declare, Node, from_fields
from .script import Script
from .values import (
    ANY_SCALAR,
    MOST_ITEMS,
    TEST,
    TEXT,
    TEXT_SCALAR,
    TEXT_VARIABLE,
    UNKNOWN,
    VALUE_VARIABLE,
    Cell,
    Choice,
    Items,
    Location,
    Named,
    Origin,
    Pointer,
    Shape,
    Symbol,
    Unknown,
    Value,
    as_character,
    derived,
    doubted,
    guess_of,
    is_constant_name,
    narrowed,
    variable_key,
)

_RECORDS = (Shape.RECORD, Shape.OUTSIDE_RECORD)


@lru_cache(maxsize=4)
def numbered(conditions: tuple[str, ...], step: int) -> Mapping[str, Named]:
    return {name: Named(index * step, name, True) for index, name in enumerate(conditions)}


class Memory:
    def __init__(self, script: Script) -> None:
        self.script, self.has_pointers = script, script.semantics.has_pointers
        self.globals: dict[str, Cell] = {}
        self.scope: dict[str, Location] = {}
        """The local variables. It is replaced and never changed, so a block can restore it."""
        self.conditions = numbered(script.conditions, script.semantics.condition_step)
        # For variables not yet in `globals`, the choices on which their values already depend.
        self._doubts: dict[str, tuple[Choice, ...]] = {}
        self._identities = 0

    def initial(self, node: Node | None, declared: Declare | None) -> Value:
        """The value of an initializer that stands outside the actions."""
        raise NotImplementedError

    def stored(self, location: Location, value: Value, is_certain: bool) -> None:
        """Told of each write to a global."""

    def start_value(self, spelling: str, declared: Declare | None) -> Value:
        start = None if spelling[0] == "<" else self.script.starts[variable_key(spelling)]
        if start is None:
            name = spelling.rpartition(".")[2]
            if is_constant_name(name):
                return Symbol(name)
            return Unknown(Origin.OUTSIDE, spelling, identity=spelling)
        value = self.initial(start.value, declared)
        if start.is_certain:
            return value
        return doubted(value)._replace(origin=Origin.VARIABLE, name=spelling, identity=spelling)

    def cell(self, spelling: str) -> Cell:
        found = self.globals.get(spelling)
        if found is not None:
            return found
        key = variable_key(spelling)
        declared = None if spelling[0] == "<" else self.script.declarations[key]
        # It is there before its value, in case the initializer names it.
        found = self.globals[spelling] = Cell(
            spelling, UNKNOWN, declared.scalar if declared else ANY_SCALAR, True
        )
        if spelling in self.conditions:
            found.value = self.conditions[spelling]
        elif declared is not None and declared.is_constant:
            found.value = self._constant(declared)
        else:
            found.value = self.start_value(spelling, declared)
            if key in self._doubts and type(found.value) is not Symbol:
                found.value = doubted(found.value, self._doubts[key], self._new_identity())
        return found

    def identified(self, value: Value) -> Value:
        """An unknown that is kept gets an identity, so that two tests on it agree."""
        if type(value) is not Unknown or value.identity:
            return value
        if value.origin is TEST and any(isinstance(part, Unknown) and part.parts for part in value.parts):
            value = derived(value)  # Or tests could nest without end.
        origin, name, offset, parts, _, guess, is_blind, choices = value
        return from_fields(
            Unknown, (origin, name, offset, parts, self._new_identity(), guess, is_blind, choices)
        )

    def read(self, location: Location) -> Value:
        value = location.cell.value
        for step in location.path:
            value = self.part(value, step)
        return value

    def write(self, location: Location, value: Value) -> Value:
        """Gives the value as the variable holds it."""
        cell, path = location
        if not path:
            value = self.copied(value) if cell.scalar is TEXT_SCALAR else narrowed(value, cell.scalar)
            value = cell.value = self.identified(value)
        else:
            is_member = any(isinstance(step, str) for step in path)
            value = self.identified(value if is_member else narrowed(value, cell.scalar))
            cell.value = self.identified(self._replaced(cell.value, path, value))
        if cell.is_global:
            self.stored(location, value, True)
        return value

    def part(self, owner: Value, step: Value) -> Value:
        """An item or a member."""
        if isinstance(owner, Unknown) and owner.origin is TEXT:
            index = step + owner.offset if isinstance(step, int) else UNKNOWN
            identity = f"{owner.identity}[{index}]" if isinstance(index, int) else ""
            return Unknown(Origin.CHARACTER, parts=(index,), identity=identity)
        if isinstance(owner, Unknown) or isinstance(step, Unknown):
            is_blind = isinstance(owner, Unknown) and owner.is_blind
            found = derived(0 if is_blind else self.part(guess_of(owner), guess_of(step)), owner, step)
            if isinstance(owner, Unknown) and owner.origin in (Origin.VARIABLE, Origin.OUTSIDE, Origin.ITEM):
                return found._replace(origin=Origin.ITEM, name=owner.name)
            return found
        if isinstance(owner, str) and isinstance(step, int) and 0 <= step < len(owner) + self.has_pointers:
            code = ord(owner[step]) if step < len(owner) else 0
            return Char(code - 256 if self.has_pointers and 127 < code < 256 else code)
        if owner == 0:
            return 0
        if not isinstance(owner, Items):
            return UNKNOWN
        if owner.keys or owner.shape in _RECORDS:
            missing = 0 if owner.shape is Shape.RECORD else UNKNOWN
            return owner.values[owner.keys.index(step)] if step in owner.keys else missing
        if not isinstance(step, int) or step < 0:
            return UNKNOWN
        return (
            owner.values[step] if step < len(owner.values) else 0 if owner.shape is Shape.ARRAY else UNKNOWN
        )

    def pointee(self, pointer: Pointer, index: Value = 0) -> Location:
        target = pointer.target
        if isinstance(target, str):
            target = Location(Cell("", target))
        if pointer.offset is None:
            return target
        step = pointer.offset + index if isinstance(index, int) else derived(guess_of(index), index)
        return Location(target.cell, (*target.path, step))

    def copied(self, value: Value) -> Value:
        """For a pointer to characters, the string that it points to. For one to an array, the array."""
        if type(value) is Unknown:
            return derived(value) if value.origin is TEXT else value
        if type(value) is not Pointer:
            return value
        whole = value.target if isinstance(value.target, str) else self.read(value.target)
        if value.offset is None:
            return whole
        if isinstance(whole, Unknown):
            return derived(self._from(whole.guess, value.offset), whole)
        return self._from(whole, value.offset)

    def doubt_variables(
        self, assigned: Set[str], written_through: Set[str], choices: tuple[Choice, ...]
    ) -> None:
        """These variables might have other values, had the choices gone otherwise."""
        if not assigned and not written_through:
            return
        for name in assigned:
            if name[0] == "<" and name != TEXT_VARIABLE:
                self.cell(name)
            self._doubts[name] = choices
        cells = {location.cell: name for name, location in self.scope.items()}
        for cell in self.globals.values():
            if cell.key in assigned or cell.key in written_through or cell.name[0] == "<" or cell in cells:
                cells[cell] = cell.key
        sets_value = VALUE_VARIABLE in assigned
        for cell, name in cells.items():
            value, is_written = cell.value, name in assigned
            if name in written_through:
                if isinstance(value, Pointer) and not isinstance(value.target, str):
                    self.doubt_cell(value.target.cell, choices)
                is_written |= isinstance(value, Items)
            if is_written or (sets_value and cell.name.startswith(VALUE_VARIABLE)):
                self.doubt_cell(cell, choices)

    def doubt_cell(self, cell: Cell, choices: tuple[Choice, ...] = ()) -> None:
        is_constant = isinstance(cell.value, (Symbol, Named)) and cell.name.endswith(cell.value.name)
        if not is_constant:
            cell.value = doubted(cell.value, choices, self._new_identity())
            if cell.is_global:
                self.stored(from_fields(Location, (cell, ())), cell.value, False)

    def _new_identity(self) -> str:
        self._identities += 1
        return f"#{self._identities}"

    def _constant(self, declared: Declare) -> Value:
        value = None if declared.value is None else self.initial(declared.value, declared)
        if type(value) is int:
            return Named(value, declared.name)
        is_opaque = value is None or (isinstance(value, Unknown) and is_constant_name(declared.name))
        return Symbol(declared.name) if is_opaque else value

    def _from(self, whole: Value, offset: int) -> Value:
        if isinstance(whole, str) and 0 <= offset <= len(whole):
            return whole[offset:].partition("\0")[0]
        if not isinstance(whole, Items) or offset < 0:
            return UNKNOWN
        values = whole.values[offset:]
        if Char not in map(type, values) and any(values):
            return whole._replace(values=values)
        values = values[: values.index(0)] if 0 in values else values
        codes = [item for item in values if isinstance(item, int)]
        return "".join(map(as_character, codes)) if len(codes) == len(values) else UNKNOWN

    def _replaced(self, owner: Value, path: tuple[Value, ...], value: Value) -> Value:
        if not path:
            return value
        step = path[0]
        if isinstance(step, str) and not (isinstance(owner, Items) and owner.shape is Shape.TABLE):
            if not isinstance(owner, Items) or owner.shape not in _RECORDS:
                owner = Items(Shape.RECORD if owner == 0 else Shape.OUTSIDE_RECORD)
            members = dict(zip(owner.keys, owner.values, strict=True))
            members[step] = self._replaced(self.part(owner, step), path[1:], value)
            return Items(owner.shape, tuple(members.values()), tuple(members))
        if isinstance(owner, Unknown) or isinstance(step, Unknown):
            return derived(self._replaced(guess_of(owner), (guess_of(step), *path[1:]), value), owner, step)
        if isinstance(owner, str) and isinstance(step, int) and 0 <= step <= len(owner):
            code = guess_of(value)
            text = owner[:step] + as_character(code if isinstance(code, int) else 0) + owner[step + 1 :]
            return text if isinstance(value, int) else derived(text, UNKNOWN)
        owner = Items(Shape.ARRAY) if owner == 0 else owner
        if (
            not isinstance(owner, Items)
            or owner.keys
            or not isinstance(step, int)
            or not 0 <= step < MOST_ITEMS
        ):
            return UNKNOWN
        values = [*owner.values, *[0] * (step + 1 - len(owner.values))]
        values[step] = self._replaced(values[step], path[1:], value)
        return owner._replace(values=tuple(values))
