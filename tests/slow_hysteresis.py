"""The peak-oriented rules in plain Python: a walk from corner to corner along an explicit list of points."""

import numpy as np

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


class Trilinear:
    """The degrading trilinear Takeda rule, in units of yield. `move` walks to a displacement and returns the force."""

    def __init__(self, rule):
        (self.dc, self.fc), self.r, self.beta = rule.crack, rule.post_yield, rule.unloading
        self.peak = {1: self.dc, -1: self.dc}  # each side's, as a magnitude
        self.d = self.f = 0.0
        self.side, self.turn, self.turns, self.goals = 1, None, [], [(self.dc, self.fc)]

    def skeleton(self, d):
        return d, np.sign(d) * np.interp(abs(d), [0, self.dc, 1, 1e6], [0, self.fc, 1, 1 + self.r * (1e6 - 1)])

    def unloading(self):
        size = self.peak[self.side]
        line = (self.skeleton(size)[1] + self.fc) / (size + self.dc)
        return line if size <= 1 else max(line, (1 + self.fc) / (1 + self.dc) * size**-self.beta)

    def change_sides(self):
        left, self.side = self.side, -self.side
        self.turns = [*self.turns, self.turn] if abs(self.turn[0]) != self.peak[left] else [self.turn]
        if self.peak[left] > 1:
            self.peak[self.side] = max(self.peak[self.side], 1.0)
        outermost = self.skeleton(self.side * self.peak[self.side])
        inner = [point for point in self.turns[-2::-2] if point[0] != outermost[0]]
        self.turn, self.goals = None, [*inner, outermost]

    def move(self, target):
        while self.d != target:
            d, f, side = self.d, self.f, self.side
            outward = (target - d) * side > 0
            if not outward and self.turn is None:
                self.turn = d, f
            if self.turn is not None:
                end = 0.0 if self.peak[-side] > self.dc else -side * self.fc
                corner = self.turn if outward else (d - (f - end) / self.unloading(), end)
            elif self.goals:
                corner = self.goals[0]
            else:
                corner = self.skeleton(side if abs(d) < 1 < abs(target) else target)
            if abs(target - d) < abs(corner[0] - d):
                self.d, self.f = target, f + (corner[1] - f) * (target - d) / (corner[0] - d)
                continue
            self.d, self.f = corner
            if self.turn is not None and outward:
                self.turn = None
            elif self.turn is not None:
                self.change_sides()
            elif self.goals:
                self.goals, self.turns = self.goals[1:], self.turns[:-2]
            else:
                self.peak[side] = abs(self.d)
        return self.f
