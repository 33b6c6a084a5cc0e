"""The stored results of a study: `measurements.csv` and `record.json`."""

FORMAT_VERSION = 1

STATUSES = ("ok", "timeout", "memory", "crashed", "wrong", "skipped")

#: One row a run. A solver that failed or was skipped has one row, with run 1 and no time.
COLUMNS = {
    "experiment": "string",
    "instance": "string",  # unique within its experiment
    "solver": "string",  # as named in the config
    "run": "Int64",  # from 1
    "microseconds": "Float64",  # the mean of `calls` calls
    "status": "string",
    "reason": "string",  # why the status is not ok
    "kind": "string",  # tree or flow
    "threshold": "Float64",  # empty for a solver that has none
    "threads": "Int64",  # empty for a solver that has none
    "runs": "Int64",
    "family": "string",  # this and the generator's parameters are empty for a file
    "n": "Int64",
    "m": "Int64",  # empty unless the config gives it
    "density": "Float64",
    "k": "Int64",
    "P": "Int64",
    "seed": "Int64",
    "parameters": "string",  # any further parameters of a user's generator, as JSON
    "file": "string",
    "nodes": "Int64",
    "edges": "Int64",
    "blocks": "Int64",
    "largest_block": "Int64",  # in nodes
    "calls": "Int64",
    "flows": "Int64",
    "pushes": "Int64",
    "relabels": "Int64",
    "arcs_scanned": "Int64",
    "time_limit": "Float64",  # seconds for one call, so a time-out is a lower bound
    "machine": "string",  # a key of `machines` in record.json
    "version": "string",  # of the solver's code
    "format": "Int64",
}
