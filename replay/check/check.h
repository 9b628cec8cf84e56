// Runs a suite: builds, records and replays its entries, and holds them against their golden
// frames.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "replay/check/results.h"

namespace glreel::replay::checking {

// Runs a program to its end, with all that it prints going to a file. If it does not end with
// status 0, says why, as in "ended with status 2". Several threads may call it at once.
using Launcher =
    std::function<std::optional<std::string>(const Launch& launch, const std::string& output)>;

// Every `count`th entry, starting with the `index`th. Both count from 1.
struct Shard {
  std::uint64_t index = 1, count = 1;
};

struct CheckOptions {
  std::string results_folder;
  std::string glreel;  // The program that records.
  Launcher launch;
  bool update = false;
  bool build = true;
  Shard shard;
  unsigned jobs = 1;
  std::function<void(const Result&)> on_result;  // As they come, one at a time.
};

// In the order of the suite. Whatever goes wrong with an entry is its result.
std::vector<Result> check_suite(const Suite& suite, const CheckOptions& options);

}  // namespace glreel::replay::checking
