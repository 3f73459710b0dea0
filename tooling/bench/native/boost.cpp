// Boost's push-relabel.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/push_relabel_max_flow.hpp>

#include "dimacs.hpp"

using Traits = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;
using Reverse = boost::property<boost::edge_reverse_t, Traits::edge_descriptor>;
using Residual = boost::property<boost::edge_residual_capacity_t, long long, Reverse>;
using Capacity = boost::property<boost::edge_capacity_t, long long, Residual>;
using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Capacity>;

int main(int, char** argv) {
  Network network = readDimacs(argv[1]);
  Clock::time_point began = Clock::now();
  Graph graph(network.nodeCount);
  for (Arc arc : network.arcs) {
    auto forward = boost::add_edge(arc.from, arc.to, Capacity(arc.capacity), graph).first;
    auto backward = boost::add_edge(arc.to, arc.from, Capacity(0), graph).first;
    boost::put(boost::edge_reverse, graph, forward, backward);
    boost::put(boost::edge_reverse, graph, backward, forward);
  }
  printMeasurement(began, [&] { return boost::push_relabel_max_flow(graph, network.source, network.sink); });
}
