// Reads a DIMACS file of a maximum or a minimum-cost flow, and keeps time. Shared by the drivers.
#pragma once
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

struct Arc {
  int from, to;
  long long capacity, cost;
};

struct Network {
  int nodeCount = 0, source = 0, sink = 0;
  std::vector<Arc> arcs;
  std::vector<long long> supplies;
};

inline Network readDimacs(const char* path) {
  std::FILE* file = std::fopen(path, "r");
  if (!file) std::perror(path), std::exit(2);
  Network network;
  char line[256], role;
  int u, v;
  long long amount, cost;
  while (std::fgets(line, sizeof line, file)) {
    if (std::sscanf(line, "a %d %d 0 %lld %lld", &u, &v, &amount, &cost) == 4)
      network.arcs.push_back({u - 1, v - 1, amount, cost});
    else if (std::sscanf(line, "a %d %d %lld", &u, &v, &amount) == 3) network.arcs.push_back({u - 1, v - 1, amount, 0});
    else if (std::sscanf(line, "n %d %lld", &u, &amount) == 2) network.supplies[u - 1] = amount;
    else if (std::sscanf(line, "n %d %c", &u, &role) == 2) (role == 's' ? network.source : network.sink) = u - 1;
    else if (std::sscanf(line, "p %*s %d", &network.nodeCount) == 1) network.supplies.resize(network.nodeCount);
  }
  std::fclose(file);
  return network;
}

using Clock = std::chrono::steady_clock;

inline double msSince(Clock::time_point began) {
  return std::chrono::duration<double, std::milli>(Clock::now() - began).count();
}

// 0 where there is no such file.
inline double peakMiB() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;)
    if (word == "VmHWM:") status >> kibibytes;
  return kibibytes / 1024;
}

// The time runs from the list of arcs, as smcut's does. The note says how much of it came after the graph was built.
template <class Solve>
void printMeasurement(Clock::time_point began, Solve solve) {
  Clock::time_point built = Clock::now();
  long long value = solve();
  double ms = msSince(began), solvingMs = msSince(built);
  std::printf("{\"ms\":%f,\"note\":\"%.0f ms once built\",\"value\":%lld,\"peakMiB\":%f}\n", ms, solvingMs, value,
              peakMiB());
}
