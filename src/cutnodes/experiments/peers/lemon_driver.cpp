// A C interface to LEMON's GomoryHu, Preflow and NagamochiIbaraki. Building, solving and reading are separate calls.
//
// SmartGraph is on average the fastest of LEMON's graph types on the paper's families. ListGraph is slower
// throughout, and StaticDigraph, which only Preflow can use, wins on some families and loses on more.

#define LEMON_ONLY_TEMPLATES  // the headers suffice, so nothing is linked
#include <lemon/gomory_hu.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <cstdint>
#include <memory>

namespace {

using Graph = lemon::SmartGraph;
using Capacity = Graph::EdgeMap<long long>;

struct Problem {
  Graph graph;
  Capacity capacity{graph};
  // Each solver lives from one solve to the next, so that it can reuse its memory.
  lemon::GomoryHu<Graph, Capacity> tree{graph, capacity};
  lemon::NagamochiIbaraki<Graph, Capacity> global_cut{graph, capacity};
  std::unique_ptr<lemon::Preflow<Graph, Capacity>> flow;
};

}  // namespace

extern "C" {

const char* version() { return LEMON_VERSION; }

Problem* create(int nodes, int edges, const int32_t* tails, const int32_t* heads, const int64_t* capacities) {
  auto* problem = new Problem;
  Graph& graph = problem->graph;
  graph.reserveNode(nodes);
  graph.reserveEdge(edges);
  for (int node = 0; node < nodes; ++node) graph.addNode();
  for (int edge = 0; edge < edges; ++edge) {
    const auto added = graph.addEdge(graph.nodeFromId(tails[edge]), graph.nodeFromId(heads[edge]));
    problem->capacity[added] = capacities[edge];
  }
  return problem;
}

void destroy(Problem* problem) { delete problem; }

void solve_tree(Problem* problem) { problem->tree.run(); }

void read_tree(const Problem* problem, int32_t* parent, int64_t* weight) {
  for (Graph::NodeIt node(problem->graph); node != lemon::INVALID; ++node) {
    const Graph::Node above = problem->tree.predNode(node);
    const bool is_root = above == lemon::INVALID;
    parent[Graph::id(node)] = is_root ? -1 : Graph::id(above);
    weight[Graph::id(node)] = is_root ? 0 : problem->tree.predValue(node);
  }
}

void set_terminals(Problem* problem, int source, int sink) {
  problem->flow = std::make_unique<lemon::Preflow<Graph, Capacity>>(
      problem->graph, problem->capacity, Graph::nodeFromId(source), Graph::nodeFromId(sink));
}

// The first phase alone gives the value and a minimum cut, as our `maxflow` does.
int64_t solve_flow(Problem* problem) {
  problem->flow->runMinCut();
  return problem->flow->flowValue();
}

void read_side(const Problem* problem, bool* side) {
  for (Graph::NodeIt node(problem->graph); node != lemon::INVALID; ++node) {
    side[Graph::id(node)] = problem->flow->minCut(node);
  }
}

int64_t solve_global_cut(Problem* problem) {
  problem->global_cut.run();
  return problem->global_cut.minCutValue();
}

void read_global_side(const Problem* problem, bool* side) {
  Graph::NodeMap<bool> inside(problem->graph);
  problem->global_cut.minCutMap(inside);
  for (Graph::NodeIt node(problem->graph); node != lemon::INVALID; ++node) side[Graph::id(node)] = inside[node];
}

}  // extern "C"
