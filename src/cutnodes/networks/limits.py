"""How large an input may be. docs/formats.md states each of these."""

#: The integer capacities of a network add up to less than this, so that no sum in a solver overflows.
CAPACITY_LIMIT = 2**62

#: Keeps 10**decimals within the range of a float.
MAX_DECIMALS = 300

MAX_NUMERAL_LENGTH = 400

MAX_NODES = 100_000_000

#: Solvers number the two arcs of each edge with 32-bit integers.
MAX_EDGES = 1_000_000_000

#: Offsets into a file's text are 32-bit integers.
MAX_TEXT_BYTES = 2_000_000_000

MAX_LABEL_BYTES = 10_000
MAX_COLUMNS = 2_000
MAX_SECTIONS = 1_000

#: Networks compress some 3 to 50 times. An archive is refused once it has passed both of these.
MAX_UNPACKING_RATIO = 250
UNPACKING_THRESHOLD = 64_000_000
