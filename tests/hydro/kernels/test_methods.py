from typing import NamedTuple

import numpy as np
import pytest
from numba.core.errors import TypingError

from hydro.kernels.compiled import kernel
from hydro.kernels.methods import call_each, call_each_or, call_one


class Unchanged(NamedTuple):
    @kernel
    def apply(self, value):
        return value


class Counted(NamedTuple):
    calls: np.ndarray
    inner: Unchanged

    @kernel
    def apply(self, value):
        self.calls[0] += 1
        return 10 * self.inner.apply(value)

    @kernel
    def calls_so_far(self):
        return self.calls[0]


@kernel
def apply_all(models, value):
    return call_each(models, "apply", (value,)), call_each_or(models, "calls_so_far", (), -1.0)


@kernel
def apply_one(models, chosen, value):
    return call_one(models, chosen, "apply", (value,))


def test_every_model_is_called_once_and_one_without_the_method_gives_the_default():
    results, counts = apply_all((Unchanged(), Counted(np.zeros(1), Unchanged())), 2.0)
    assert results == (2.0, 20.0)
    assert counts == (-1.0, 1.0)


def test_only_the_chosen_model_is_called():
    counted = Counted(np.zeros(1), Unchanged())
    assert apply_one((Unchanged(), counted), 0, 2.0) == 2.0
    assert counted.calls[0] == 0
    assert apply_one((Unchanged(), counted), 1, 2.0) == 20.0


class Forgetful(NamedTuple):
    def apply(self, value):
        return value


def test_method_that_is_no_kernel_is_named():
    with pytest.raises(TypingError, match="Forgetful needs a @kernel named apply"):
        apply_one((Forgetful(),), 0, 2.0)
