"""Numbers that count the products and additions that are done to them.

The operands are made of these, and so is all that is computed from them. Sizes and indices never
meet an operand, so they stay plain, and are free.
"""

from __future__ import annotations

import contextlib
import functools
import math
import numbers
import operator
import sys
from collections.abc import Callable, Iterator
from typing import Any

from .values import is_sequence

WORD_BITS = 64
WORD = 1 << WORD_BITS
FREE_OPERATORS = ("floordiv", "truediv", "mod", "divmod", "and", "or", "lshift", "rshift")
COMPARISONS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)


class TooMany(BaseException):
    """Counting is slow, so it stops after a set number of operations."""


@functools.lru_cache(maxsize=None)
def ten_to(power: int) -> int:
    return int(10**power)


def decimal_length(value: int) -> int:
    power = int(value.bit_length() * math.log10(2))
    return max(1, power + (abs(value) >= ten_to(power)))


def length_in(base: str) -> Callable[[Any], int]:
    """An entry or a coefficient is one digit, unless it is an integer that outgrows a word."""
    if base == "10":
        return decimal_length
    bits = 1 if base == "2" else WORD_BITS
    return lambda value: -(-value.bit_length() // bits) or 1 if isinstance(value, int) else 1


def is_power_of_a_base(value: Any) -> bool:
    if not isinstance(value, int):
        return False
    size = abs(value)
    return size & (size - 1) == 0 or size == ten_to(decimal_length(size) - 1)


class Tally:
    """The work of the run in progress."""

    def __init__(self) -> None:
        self.start("ring", 0, set())

    def start(self, base: str, most: int, constants: set[Any]) -> None:
        self.mults = self.adds = 0
        self.length, self.left, self.constants = length_in(base), most, constants
        self.is_ring = base == "ring"
        # Whether a number that was computed out of sight was added to a counted one.
        self.has_lost_track = False

    def step(self) -> None:
        self.left -= 1
        if self.left < 0:
            raise TooMany

    def multiply(self, left: Any, right: Any) -> None:
        self.mults += self.length(left) * self.length(right)
        self.step()

    def add(self, left: Any, right: Any) -> None:
        self.adds += max(self.length(left), self.length(right))
        self.step()

    def scale(self, counted: Any, plain: Any) -> None:
        is_free = plain in (1, -1) or not self.is_ring and is_power_of_a_base(plain)
        if not is_free:
            self.multiply(counted, plain)

    def add_plain(self, counted: Any, plain: Any) -> None:
        """The 0 that a sum starts from is free."""
        if plain:
            self.add(counted, plain)
            is_known = plain in self.constants or is_power_of_a_base(plain)
            self.has_lost_track |= not is_known


TALLY = Tally()


class Counted:
    """What the two kinds of counting number share. Its operators are set below."""

    __slots__ = ()
    _mulscope_value: Any


class Digits(Counted, int):
    """An integer, which `str`, `len` and `math.log10` take as any other."""

    @property
    def _mulscope_value(self) -> int:
        return int.__int__(self)

    __hash__ = int.__hash__

    def __reduce__(self) -> Any:
        return int, (self._mulscope_value,)

    def __deepcopy__(self, _: object) -> Digits:
        return self

    def __copy__(self) -> Digits:
        return self


class Entry(Counted):
    """An entry or a coefficient. It is no `int`, or a float would swallow it unseen."""

    __slots__ = ("_mulscope_value",)

    def __init__(self, value: Any) -> None:
        self._mulscope_value = value

    real = property(lambda self: Entry(self._mulscope_value.real))
    imag = property(lambda self: Entry(self._mulscope_value.imag))

    def conjugate(self) -> Entry:
        return Entry(self._mulscope_value.conjugate())

    def rint(self) -> Entry:
        """What NumPy calls to round it."""
        return Entry(round(self._mulscope_value))


class Character(int):
    """The code of a digit. To take `'0'` from it only reads the digit."""

    def __sub__(self, other: int) -> int:
        return Digits(int.__sub__(self, other))

    def __radd__(self, other: int) -> int:
        return int.__add__(self, other)


def marked(value: Any) -> Any:
    if TALLY.is_ring:
        return Entry(value)
    if isinstance(value, tuple):
        return tuple(map(marked, value))
    return Digits(value) if type(value) is int else value


def binary(name: str, is_reflected: bool) -> Callable[[Any, Any], Any]:
    compute = divmod if name == "divmod" else getattr(operator, f"__{name}__")
    is_sum, is_product = name in ("add", "sub", "xor"), name == "mul"

    def method(self: Any, other: Any) -> Any:
        mine = self._mulscope_value
        if isinstance(other, Counted):
            other = other._mulscope_value
            if is_product:
                TALLY.multiply(mine, other)
            elif is_sum:
                TALLY.add(mine, other)
        elif isinstance(other, Character) or not isinstance(other, (int, numbers.Number)):
            return NotImplemented
        elif is_product:
            if not other:
                # A zero that the code pads with stays one, and is never counted.
                return other
            TALLY.scale(mine, other)
        elif is_sum:
            TALLY.add_plain(mine, other)
        result = compute(other, mine) if is_reflected else compute(mine, other)
        return tuple(map(marked, result)) if name == "divmod" else marked(result)

    return method


def between_entries(name: str, slow: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """The usual case in one step, which makes counting a matrix product three times as quick."""
    compute, is_product = getattr(operator, name), name == "mul"

    def method(self: Entry, other: Any) -> Any:
        if type(other) is not Entry or TALLY.left <= 0:
            return slow(self, other)
        mine, others = self._mulscope_value, other._mulscope_value
        if abs(mine) >= WORD or abs(others) >= WORD:
            return slow(self, other)
        TALLY.left -= 1
        if is_product:
            TALLY.mults += 1
        else:
            TALLY.adds += 1
        return Entry(compute(mine, others))

    return method


def power(self: Any, exponent: Any, modulus: Any = None) -> Any:
    """A square is a product. What higher powers cost is not known."""
    mine = self._mulscope_value
    if exponent == 2:
        TALLY.multiply(mine, mine)
    TALLY.has_lost_track |= exponent > 2
    return marked(pow(mine, exponent, modulus))


def free(compute: Callable[..., Any], is_marked: bool) -> Callable[..., Any]:
    def method(*values: Any) -> Any:
        result = compute(*[getattr(it, "_mulscope_value", it) for it in values])
        return marked(result) if is_marked else result

    return method


def set_operators() -> None:
    kinds: list[Any] = [Digits, Entry]
    for kind in kinds:
        for name in ("add", "sub", "xor", "mul", *FREE_OPERATORS):
            setattr(kind, f"__{name}__", binary(name, False))
            setattr(kind, f"__r{name}__", binary(name, True))
        kind.__pow__ = power
        for compute in (operator.neg, operator.pos, abs, round, math.floor, math.ceil):
            setattr(kind, f"__{compute.__name__}__", free(compute, True))
    for name in ("add", "sub", "mul"):
        setattr(Entry, f"__{name}__", between_entries(name, binary(name, False)))
    conversions: list[Any] = [operator.index, bool, hash, int, float, complex, str, repr, format]
    for convert in [*COMPARISONS, *conversions]:
        setattr(Entry, f"__{convert.__name__}__", free(convert, False))


set_operators()


def stand_in(kind: type) -> type:
    """`int`, `float` or `complex`, as a conversion that does not stop a number from counting."""

    class Converter(type):
        def __instancecheck__(cls, value: Any) -> bool:
            return isinstance(getattr(value, "_mulscope_value", value), kind)

        def __call__(cls, *values: Any, **named: Any) -> Any:
            result = kind(*[getattr(it, "_mulscope_value", it) for it in values], **named)
            # Text holds digits of the operands, unless it is a 1 with zeros, which is a shift.
            is_text = bool(values) and isinstance(values[0], str)
            is_data = is_text and (len(values[0]) < 4 or values[0].rstrip("0") != "1")
            is_counted = is_data or any(isinstance(it, Counted) for it in values)
            return marked(result) if is_counted else result

        def __getattr__(cls, name: str) -> Any:
            return getattr(kind, name)

    return Converter(kind.__name__, (), {})


STAND_INS: dict[str, Any] = {
    "int": stand_in(int),
    "float": stand_in(float),
    "complex": stand_in(complex),
    "ord": lambda character: Character(ord(character)),
}


@contextlib.contextmanager
def arrays_of_objects() -> Iterator[None]:
    """A new NumPy array of machine numbers would strip what is stored in it."""
    numpy: Any = sys.modules.get("numpy")
    real = {name: getattr(numpy, name) for name in ("zeros", "empty") if numpy}
    for name in real:
        setattr(numpy, name, lambda shape, *_, **__: real["zeros"](shape, dtype=object))
    try:
        yield
    finally:
        for name, function in real.items():
            setattr(numpy, name, function)


def is_accounted_for(product: Any) -> bool:
    """Whether every part of the product came from counted operations, as far as that can be seen."""
    if is_sequence(product):
        return all(map(is_accounted_for, product))
    if isinstance(product, str):
        return TALLY.mults > 0
    # Padding, or a last carry.
    return isinstance(product, Counted) or product in (0, 1)
