"""All bottlenecks, the worst k outages, and the cheapest plan. Each is a search that asks for many flows.

flow_model.py     a flow whose capacities and ends change from one call to the next
rising_cuts.py    the minimal cuts of such flows, the lightest first
light_blocks.py   the flows whose cuts are the light ones of a whole network
min_cuts.py       the cuts of a transfer or a whole network, as users hold them
interdiction.py   the k edges whose loss leaves the least flow
worst_outages.py  that for each k, of links or of nodes
light_cuts.py     the cuts that a plan leaves too light
covering.py       the cheapest candidates under the cuts that are known, as an integer programme
highs.py          running HiGHS so that it can be stopped
cheapest_plan.py  adding cuts to that programme until its plan holds
reinforce.py      that plan in the user's terms, or why there is none
time_limit.py     the limit, the progress, and the error
"""
