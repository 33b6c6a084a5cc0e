"""The kernels of outages and upgrades: many small changes to one answer, each in time that follows what it touches.

layers.py      the components of a residual network, and the separators within each
rerouting.py   a maximum flow after each change, by searches that those confine
pair_sums.py   sums of all pairs' flows, from a cut tree
"""
