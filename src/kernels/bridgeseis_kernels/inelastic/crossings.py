"""Which entries of a table of rough ductilities decide where each row first reaches its targets."""

from ..jit import Array, Indices, kernel


@kernel
def deciding_entries(
    ductilities: Array, is_sure: Indices, targets: Array, margins: Array, ahead: Array, places: Indices
) -> int:
    """List the rows and columns of the deciding entries that are not yet sure, in places[0] and places[1]; count them.

    An entry of 0 is unknown, and the first of each row is sure. `targets` rise, and end with infinity. `ahead` gets the
    lowest target that no earlier entry has reached. An entry decides if it is within its row's margin of that, or if
    the next entry reaches it.
    """
    count, last = 0, ductilities.shape[1] - 1
    for row in range(len(ductilities)):
        values, target = ductilities[row], 0
        for column in range(1, last + 1):
            while target < targets.size - 1 and values[column - 1] >= targets[target]:
                target += 1
            ahead[row, column] = targets[target]
            # Beside a jump a rough value may be on the wrong side of it, so the trend of the two before counts too.
            highest = values[column]
            if column >= 2 and values[column - 2] > 0.0:
                highest = max(highest, 2.0 * values[column - 1] - values[column - 2])
            is_near = highest >= (1.0 - margins[row]) * targets[target]
            precedes = column < last and values[column + 1] >= targets[target]
            if (is_near or precedes) and not is_sure[row, column]:
                places[0, count], places[1, count] = row, column
                count += 1
    return count
