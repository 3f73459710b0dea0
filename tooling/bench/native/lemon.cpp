// LEMON's Preflow, stopped once it has the cut.
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include "dimacs.hpp"

int main(int, char** argv) {
  using Graph = lemon::SmartDigraph;
  using Capacities = Graph::ArcMap<long long>;
  Network network = readDimacs(argv[1]);
  Clock::time_point began = Clock::now();
  Graph graph;
  Capacities capacities(graph);
  graph.reserveNode(network.nodeCount);
  graph.reserveArc(network.arcs.size());
  for (int node = 0; node < network.nodeCount; node++) graph.addNode();
  for (Arc arc : network.arcs) {
    Graph::Arc added = graph.addArc(graph.nodeFromId(arc.from), graph.nodeFromId(arc.to));
    capacities[added] = arc.capacity;
  }
  printMeasurement(began, [&] {
    lemon::Preflow<Graph, Capacities> preflow(graph, capacities, graph.nodeFromId(network.source),
                                              graph.nodeFromId(network.sink));
    preflow.runMinCut();
    return preflow.flowValue();
  });
}
