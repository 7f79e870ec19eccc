"""Whether a user's function really takes many points at once."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._inputs import Array, show
from .calls import Calls, Function, NotVectorized
from .signatures import explain_lookup


class UserFunction(Calls):
    """A user's function, with the trials that are made of it before a run."""

    def _find_out(self, x: Array) -> None:
        rows = x[np.linspace(0, len(x) - 1, _not_square(5, x)).astype(int)]
        self.vectorized = True
        try:
            self(np.concatenate([rows, rows]))  # its data may be just as long as the rows
            together, apart = self._both_ways([rows])
        except Exception:  # if it fails for one point as well, that call will say why
            self.vectorized = False
        else:
            self._require_agreement(rows, together, apart)

    def check_vectorized(self, *columns: Array | None) -> None:
        """Hold the function's answer for many rows against its answers one row at a time.

        Each of ``columns`` says which coordinates one argument takes; None is all of them.
        """
        if not self.vectorized:
            return

        def arguments(rows: Array) -> list[Array]:
            return [np.roll(_take(rows, c), i, axis=0) for i, c in enumerate(columns or [None])]

        rows = self._rows_of_start(5)
        # Nudge the rows apart, since equal rows would hide a function that mixes them up.
        nudges = np.geomspace(1e-6, 0.5, len(rows))[:, None] * np.linspace(1, 0.5, rows.shape[1])
        try:
            answers = self._both_ways(arguments(rows + nudges))
        except Exception:  # a function of discrete states may refuse the nudged rows
            answers = self._probing(rows, lambda: self._both_ways(arguments(rows)))
        self._require_agreement(rows, *answers)

    def check_vectorized_draws(self, columns: Array | None = None) -> None:
        """Make sure that a random function takes many rows and gives each its own randomness."""
        if not self.vectorized:
            return
        rows = _take(self._rows_of_start(64), columns)
        rows[:] = rows[0]
        seeds = map(np.random.default_rng, (0, 1))
        first, second = self._probing(rows, lambda: [self(rows, rng) for rng in seeds])
        shared = np.all(first == first[0], axis=0) & np.all(second == second[0], axis=0)
        if np.any(shared & (first[0] != second[0])):
            raise NotVectorized(
                f"{self.role} is not vectorized: it gave {len(rows)} chains the same random draw. "
                "Draw one for each row, with size=len(x), or leave vectorized out."
            )

    def _rows_of_start(self, n: int) -> Array:
        start = self.run.start
        return start[np.arange(_not_square(n, start)) % len(start)]

    def _both_ways(self, arguments: list[Array]) -> tuple[Array, Array]:
        call: Function = self
        together = call(*arguments)
        apart = [call(*(a[[i]] for a in arguments))[0] for i in range(len(together))]
        return together, np.array(apart)

    def _probing(self, rows: Array, calls: Callable[[], Any]) -> Any:
        try:
            return calls()
        except NotVectorized:
            raise
        except Exception as error:
            explain_lookup(error, self.role, self.run.show(rows[0]))
            raise NotVectorized(
                f"{self.role} is not vectorized: given an array of points it raised {error!r}. "
                + self._cure(rows)
            ) from error

    def _require_agreement(self, rows: Array, together: Array, apart: Array) -> None:
        if not np.allclose(together, apart, rtol=1e-5, atol=1e-6, equal_nan=True):
            raise NotVectorized(
                f"{self.role} is not vectorized: it gives {show(together)} for {len(rows)} points "
                f"at once but {show(apart)} for the same points one by one. {self._cure(rows)}"
            )


def _not_square(n: int, points: Array) -> int:
    """About n rows, but never as many as there are columns, which would hide swapped axes."""
    return n + (n == points[0].size)


def _take(rows: Array, columns: Array | None) -> Array:
    return rows if columns is None else rows[:, columns]
