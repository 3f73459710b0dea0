// LEMON's network simplex, on a DIMACS minimum-cost flow without lower bounds.
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include "dimacs.hpp"

int main(int, char** argv) {
  using Graph = lemon::SmartDigraph;
  Network network = readDimacs(argv[1]);
  Clock::time_point began = Clock::now();
  Graph graph;
  Graph::ArcMap<long long> capacities(graph), costs(graph);
  Graph::NodeMap<long long> supplies(graph);
  graph.reserveNode(network.nodeCount);
  graph.reserveArc(network.arcs.size());
  for (long long supply : network.supplies) supplies[graph.addNode()] = supply;
  for (Arc arc : network.arcs) {
    Graph::Arc added = graph.addArc(graph.nodeFromId(arc.from), graph.nodeFromId(arc.to));
    capacities[added] = arc.capacity;
    costs[added] = arc.cost;
  }
  printMeasurement(began, [&] {
    lemon::NetworkSimplex<Graph, long long> simplex(graph);
    simplex.upperMap(capacities).costMap(costs).supplyMap(supplies).run();
    return simplex.totalCost();
  });
}
