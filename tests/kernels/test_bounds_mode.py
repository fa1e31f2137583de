"""The mode in which `make test-bounds` runs the kernels' tests does catch what it is meant to."""

from tests.processes import output, start

CODE = """
import numba, numpy as np
from bridgeseis_kernels.jit import OPTIONS, inline
from bridgeseis_kernels.lanes import LANES, deposit, fetch, first_lane, load, splat, store
from bridgeseis_kernels.views import shaped

@inline
def in_a_helper(array, k):
    return array[LANES * k]

@numba.njit(**OPTIONS)
def reach(array, way, k):
    if way == 0:
        return first_lane(load(array, k))
    if way == 1:
        store(array, k, splat(1.0))
    if way == 2:
        return first_lane(fetch(array, splat(k)))
    if way == 3:
        deposit(array, splat(k), splat(1.0))
    if way == 4:
        return fetch(array, 1.0 * LANES * k + 2.0)
    if way == 5:
        return 1.0 * shaped(array, (2 * k + 1, LANES // 2 + k - 1)).size
    return in_a_helper(array[1:], k) if way == 6 else 0.0

for way in range(7):
    for k in (1, 2, -3):
        try:
            reach(np.zeros(2 * LANES + 1), way, k)
            print("inside")
        except IndexError:
            print("outside")
"""


def test_every_way_of_reaching_an_array_is_checked():
    assert output(start(CODE, BRIDGESEIS_CHECK_BOUNDS="1")) == ["inside", "outside", "outside"] * 7
