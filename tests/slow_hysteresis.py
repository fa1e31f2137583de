"""The peak-oriented rules in plain Python: a walk from corner to corner along an explicit list of points."""

import bridgeseis as bs


def forces(rule, path):
    r, takeda = rule.post_yield, isinstance(rule, bs.Takeda)
    modified = not takeda and rule.reloading == "modified"

    def skeleton(d):
        return d, (1 - r) * (1 if d > 0 else -1) + r * d

    peak = {1: 1.0, -1: -1.0}
    last_turn = {1: None, -1: None}
    turns = []  # Takeda's reversal points, outermost first
    d = f = 0.0
    side, turn, goals = 1, None, [skeleton(1.0)]  # `turn` is where the present unloading began
    found = []
    for target in path:
        while d != target:
            outward = (target - d) * side > 0
            size = abs(peak[side])
            unloading = max(size**-rule.unloading, skeleton(size)[1] / size)
            if not outward and turn is None:
                turn = last_turn[side] = d, f
                goals = goals[-1:] if modified else goals
            if turn is not None:
                corner = turn if outward else (d - f / unloading, 0.0)
            elif goals:
                corner = goals[0]
                if abs(corner[1] - f) > unloading * abs(corner[0] - d):
                    corner = corner[0], f + unloading * (corner[0] - d)
            else:
                corner = skeleton(target)
            if abs(target - d) < abs(corner[0] - d):
                d, f = target, f + (corner[1] - f) * (target - d) / (corner[0] - d)
                continue
            d, f = corner
            if turn is not None and outward:
                turn = None
            elif turn is not None:
                turns = [*turns, turn] if abs(turn[0] - peak[side]) > 0 else [turn]
                side, turn = -side, None
                goals = [skeleton(peak[side])]
                if takeda:
                    goals = [point for point in turns[-2::-2] if point[0] != peak[side]] + goals
                elif modified and (via := last_turn[side]) and 0 < (via[0] - d) * side < (peak[side] - d) * side:
                    steeper = via[1] / (via[0] - d) > goals[0][1] / (goals[0][0] - d)
                    goals = [via, *goals] if steeper else goals
            elif goals:
                goals, turns = goals[1:], turns[:-2]
            else:
                peak[side] = d
        found.append(f)
    return found
