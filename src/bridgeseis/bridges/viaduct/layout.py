"""Where a viaduct's decks lie, and warnings of what is probably a slip of the pen there."""

import itertools
from collections.abc import Sequence

from ...devices import Device, Slider
from ...errors import warn
from ...units import G
from .parts import Deck

#: Sliders may be said to carry this much more than their deck weighs.
_GENEROUS_WEIGHT = 1.5


def seats_of(decks: Sequence[Deck], supports: Sequence[str], devices: Sequence[Device]) -> dict[str, list[int]]:
    """For each deck, the positions among the supports of those on which it has a bearing."""
    places = {name: k for k, name in enumerate(supports)}
    seats: dict[str, list[int]] = {deck.name: [] for deck in decks}
    for device in devices:
        if device.IS_BEARING:
            for deck, seat in (device.between, device.between[::-1]):
                if deck in seats and seat in places:
                    seats[deck].append(places[seat])
    return seats


def _warn_of_one_sided(k: int, device: Device, seats: dict[str, list[int]], supports: Sequence[str]) -> None:
    first, second = device.between
    row = [supports[0], *seats, supports[-1]]
    if first in row and second in row:
        if row.index(second) - row.index(first) > 1:
            warn(f"devices[{k}].between: {first} and {second} are not neighbours, so no joint lies between them")
        return
    deck, pier = (first, second) if first in seats else (second, first)
    if own := seats.get(deck):
        place, at_one_end = supports.index(pier), min(own) < max(own)
        if at_one_end and (place >= max(own) if deck == second else place <= min(own)):
            warn(
                f"devices[{k}].between: {second} lies to the left of {first}, so this {device.TYPE} acts the wrong way "
                f'round; give its left end first: ["{second}", "{first}"]'
            )


def warn_of_odd_layout(decks: Sequence[Deck], supports: Sequence[str], devices: Sequence[Device]) -> None:
    seats = seats_of(decks, supports, devices)
    for (left, before), (right, after) in itertools.pairwise(seats.items()):
        if before and after and max(before) > min(after):
            warn(
                f"devices: {left} rests on {supports[max(before)]}, and {right} on {supports[min(after)]}, so the two "
                "overlap; check the bearings' ends, and list decks and piers from the left"
            )
    carried = dict.fromkeys(seats, 0.0)
    for k, device in enumerate(devices):
        if device.IS_ONE_SIDED:
            _warn_of_one_sided(k, device, seats, supports)
        elif isinstance(device, Slider) and len(own := [end for end in device.between if end in seats]) == 1:
            carried[own[0]] += device.weight
    # Where a deck rests on another, the sliders under that carry both.
    has_hinge = any(device.IS_BEARING and set(device.between) <= seats.keys() for device in devices)
    for k, deck in enumerate(decks):
        if not has_hinge and carried[deck.name] > _GENEROUS_WEIGHT * G * deck.mass:
            warn(
                f"decks[{k}].mass: {deck.name} weighs {G * deck.mass / 1e3:,.0f} kN, but its sliders are said to carry "
                f"{carried[deck.name] / 1e3:,.0f} kN; check both units"
            )
