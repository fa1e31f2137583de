"""The values that the kernels are right for: far beyond any real use, and such that no square or sum can overflow."""

G = 9.80665
"""Standard gravity in m/s², and so the unit of a yield coefficient."""

LARGEST_SAMPLE = 1e50
SHORTEST_STEP, LONGEST_STEP = 1e-9, 1e3
SHORTEST_PERIOD, SHORTEST_YIELDING_PERIOD, LONGEST_PERIOD = 1e-6, 1e-4, 1e6
HEAVIEST_DAMPING = 100.0
LEAST_YIELD_COEFFICIENT, GREATEST_YIELD_COEFFICIENT = 1e-9, 1e9
#: The initial stiffness of a trilinear spring, over its secant to the yield point.
GREATEST_STIFFENING = 100.0
MOST_SUBSTEPS = 100_000
#: Of a lone spring's stiffness and yield force, and of its displacement.
LEAST_SPRING_VALUE, GREATEST_SPRING_VALUE, FARTHEST_DISPLACEMENT = 1e-50, 1e50, 1e100
#: A state below this fraction of the ground's peak becomes zero, before it decays to slow denormal numbers.
NEGLIGIBLE = 1e-100
