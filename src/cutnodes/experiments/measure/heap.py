"""Moving a solver's arrays about in memory.

Where they lie decides which of them compete for a place in the caches. An allocator would put them in the same places
call after call, and so favour one solver by a few percent for as long as the process lives.
"""

import random

import numpy as np

_BLOCKS, _SIZE_BITS = 12, range(10, 19)
_draws = random.Random(0)


def scattered_blocks() -> list[np.ndarray]:
    """While these are held, what is allocated next lies elsewhere than before."""
    # Once a larger block has been freed, glibc keeps the memory of these, and the next call meets no page faults.
    np.empty(_BLOCKS << _SIZE_BITS.stop, np.uint8)
    return [np.empty(_draws.randrange(1, 1 << _draws.choice(_SIZE_BITS)), np.uint8) for _ in range(_BLOCKS)]
