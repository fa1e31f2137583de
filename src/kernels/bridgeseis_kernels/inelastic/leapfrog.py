"""The step of `scheme` for constant damping, rearranged so that one step waits as little as possible for the last.

With the gain g = θ / (1 + hθ), the velocity drops out of two consecutive steps. What is left is the move m of a step:

    d += m,    f = rule(d),    m = (1 - 2hg) m - gθ f - gθ W,

where W is the load's mean under a hat two steps wide, (p₋ + 4p + p₊) / 6. At any step the velocity v follows from

    g v = m + gθ f / 2 + gθ (2p + p₊) / 6.

The peak-oriented rules work on the side where the force lies. Here the whole motion is mirrored onto that side, which
spares each step the multiplications by the side's sign.
"""

from ..jit import Array, inline
from ..lanes import Lanes, filled, maximum
from .hysteresis import State, glide, rerouted, stays_on_course
from .rules import BILINEAR
from .scheme import Oscillator, Tally, sample


@inline
def _mirrored(state: State, sign: Lanes, side: Lanes) -> State:
    return State(sign * state.displacement, sign * state.force, state.tangent, side, *state[4:])


@inline
def leap(
    oscillator: Oscillator,
    state: State,
    velocity: Lanes,
    acc: Array,
    samples: int,
    angle: Lanes,
    substeps: int,
    full: bool,
    memory: Array,
) -> tuple[State, Lanes, Tally]:
    """Go on for so many samples from the start of `acc`. The tally is of those alone.

    Unless `full`, it holds only the peak displacement, and a bilinear spring's peak force in place of the acceleration.
    """
    rule, damping, _, scale = oscillator
    zero, one, share = filled(angle, 0.0), filled(angle, 1.0), 1.0 / substeps
    gain = angle / (1.0 + damping * angle)
    carried, on_force, drag = 1.0 - 2.0 * damping * gain, gain * angle, damping / gain

    side = state.side
    state, on_load = _mirrored(state, side, one), on_force * scale * side
    load, rise = acc[0], (sample(acc, 1) - acc[0]) * share
    move = gain * side * velocity - 0.5 * on_force * state.force - on_load * (0.5 * load + rise * (1.0 / 6.0))
    farthest = fastest = hardest = work = zero
    for i in range(1, samples + 1):
        load, rise_after = sample(acc, i - 1), (sample(acc, i + 1) - sample(acc, i)) * share
        for _ in range(substeps):
            force_before, displacement = state.force, state.displacement + move
            if not stays_on_course(rule, state, displacement, move):
                farthest = maximum(farthest, state.reach)
                state = rerouted(rule, state, displacement, move, memory)
                flip = state.side
                state, side, on_load = _mirrored(state, flip, one), flip * side, flip * on_load
                displacement, move, force_before = flip * displacement, flip * move, flip * force_before
            state = glide(rule, state, displacement, move)
            work += (force_before + state.force) * move
            if rule.kind == BILINEAR:
                farthest = maximum(farthest, abs(displacement))

            load += rise
            coasting = carried * move
            move = coasting - on_load * load - on_force * state.force
            if full:
                speed = coasting + on_load * (rise * (1.0 / 3.0)) + move  # 2 g v
                fastest, hardest = maximum(fastest, abs(speed)), maximum(hardest, abs(state.force + drag * speed))
            elif rule.kind == BILINEAR:
                hardest = maximum(hardest, abs(state.force))
        move -= on_load * ((rise_after - rise) * (1.0 / 6.0))  # only at a sample does W differ from the load
        rise = rise_after
    if rule.kind != BILINEAR:
        farthest = maximum(farthest, state.reach)
    speed = move + on_load * (0.5 * load + rise * (1.0 / 6.0)) + 0.5 * on_force * state.force
    tally = Tally(farthest, 0.5 * fastest / gain, hardest, work if full else zero)
    return _mirrored(state, side, side), side * speed / gain, tally
