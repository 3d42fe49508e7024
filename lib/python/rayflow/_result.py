"""What all results share."""

from typing import Any

from ._library import Arrays


class Result:
    """`arrays` has them all by name. A result can be pickled, and then leaves its scene behind."""

    def __init__(self, arrays: Arrays, scene: Any) -> None:
        self.arrays, self.scene = arrays, scene

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.arrays, None)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
