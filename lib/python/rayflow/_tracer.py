"""A scene in the library, kept safe across a fork."""

import os
import weakref
from collections.abc import Iterator
from contextlib import contextmanager

from ._call import checked
from ._library import Handle, arrays_of, library, result_at


class Tracer:
    """A child of a fork has none of the other threads, and a call of theirs may have left the scene locked.

    So there the scene is unpacked afresh from its triangles, which no call changes.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._calls: list[object] = []
        self._is_stale = False
        self.renewals = 0
        TRACERS.add(self)

    @classmethod
    def at(cls, pointer: int) -> "Tracer":
        return cls(Handle(pointer, library.rf_tracer_close))

    @classmethod
    def unpack(cls, packed: bytes) -> "Tracer":
        return cls.at(checked(library.rf_tracer_unpack, packed, len(packed)))

    def pack(self) -> bytes:
        return arrays_of(result_at(library.rf_tracer_pack(self._handle)))["bytes"].tobytes()

    @contextmanager
    def in_use(self) -> Iterator[Handle]:
        if self._is_stale:
            packed = self.pack()
            self._handle = Handle(checked(library.rf_tracer_unpack, packed, len(packed)), library.rf_tracer_close)
            self._is_stale = False
        calls = self._calls
        calls.append(None)
        try:
            yield self._handle
        finally:
            calls.pop()

    def after_fork(self) -> None:
        if self._calls:
            self._handle.release.detach()
            self._calls, self._is_stale = [], True
            self.renewals += 1


TRACERS: "weakref.WeakSet[Tracer]" = weakref.WeakSet()


def after_fork() -> None:
    for tracer in list(TRACERS):
        tracer.after_fork()


os.register_at_fork(after_in_child=after_fork)
