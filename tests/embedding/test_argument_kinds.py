"""An argument of the wrong kind is named, for Python and for compiled callers."""

import inspect

import numba
import numpy as np
import pytest
from numba.core.errors import TypingError

import bridgeseis_kernels as bk

FUNCTIONS = [name for name in bk.__all__ if name.islower()]
READ_ONLY = np.broadcast_to(np.zeros(4), (4,))
NO_ARRAYS = [0.05, [0.05], (0.05,), None, "0.05", {"a": 1}, np.array(0.05), np.ones(2, complex), np.ones((1, 1, 1))]
NO_NUMBERS = [np.ones(1), [1.0], None, "1", 1j, object()]
WRONG = {
    **dict.fromkeys(["acc", "periods", "dampings", "yield_coefficients"], (*NO_ARRAYS, np.ones((2, 2)))),
    **dict.fromkeys(["state", "workspace"], (*NO_ARRAYS, READ_ONLY, np.zeros(4, int), np.zeros(4, "f4"))),
    "out": (*NO_ARRAYS, np.zeros(5), np.zeros((5, 1), int)),
}


def right_kind(name):
    return np.zeros((5, 1)) if name == "out" else np.ones(1) if name in WRONG else 1


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_argument_of_each_function_is_checked(name):
    function = getattr(bk, name)
    parameters = list(inspect.signature(function.py_func).parameters)
    for parameter in parameters:
        for value in WRONG.get(parameter, NO_NUMBERS):
            with pytest.raises(TypeError, match=f"^{name}: {parameter}: expected .*; got"):
                function(*(value if each == parameter else right_kind(each) for each in parameters))


def test_the_advice_for_one_damping_works():
    acc, periods, workspace, out = np.ones(9), np.ones(2), np.empty(bk.workspace_size(9)), np.empty((5, 2))
    with pytest.raises(TypeError, match=r"np\.full\(oscillators, value\) gives; got one number"):
        bk.response_spectrum(acc, 0.01, periods, 0.05, bk.CONTINUOUS, workspace, out)
    assert bk.response_spectrum(acc, 0.01, periods, np.full(2, 0.05), bk.CONTINUOUS, workspace, out) == bk.Status.OK


def test_a_compiled_caller_is_told_the_same_and_may_pass_constants():
    assert numba.njit(lambda: bk.material_size(3) + bk.workspace_size(True))() > 0
    with pytest.raises(TypingError, match="material_commit: state: expected"):
        numba.njit(lambda: bk.material_commit(1.0))()
