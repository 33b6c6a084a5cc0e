"""Other libraries' solvers, timed by the same workflow as ours. Each is imported only when it is used."""

from cutnodes.experiments.peers import igraph_peer, lemon_peer, networkx_peer, ortools_peer, scipy_peer
from cutnodes.experiments.peers.peer import Peer

PEERS: dict[str, Peer] = {
    peer.name: peer
    for peer in (
        lemon_peer.TREE_PEER,
        igraph_peer.PEER,
        networkx_peer.PEER,
        lemon_peer.FLOW_PEER,
        igraph_peer.FLOW_PEER,
        ortools_peer.PEER,
        scipy_peer.PEER,
        lemon_peer.GLOBAL_PEER,
    )
}
