// What `glreel residency` found, as text, CSV and an SVG plot.
#pragma once

#include <string>

#include "replay/json.h"
#include "replay/residency_sweep.h"

namespace glreel::cli {

struct ResidencyReport {
  replay::ResidencyLog log;
  bool contiguous = false;
  std::optional<replay::Residency> residency;  // At one budget.
  std::uint64_t budget_for_everything = 0;     // These two only after a sweep.
  std::vector<replay::Sweep> sweeps;
};

struct TrafficColumn {
  const char* name;
  std::uint64_t replay::Traffic::*member;
};

// As JSON and CSV name them.
inline constexpr std::array<TrafficColumn, 8> traffic_columns{{
    {"hits", &replay::Traffic::hits},
    {"misses", &replay::Traffic::misses},
    {"reloads", &replay::Traffic::reloads},
    {"streamed", &replay::Traffic::streamed},
    {"evictions", &replay::Traffic::evictions},
    {"fragmentation_evictions", &replay::Traffic::fragmentation_evictions},
    {"bytes_loaded", &replay::Traffic::bytes_loaded},
    {"bytes_reloaded", &replay::Traffic::bytes_reloaded},
}};

// Without a name, all of them, with OpenGL's first. Throws if there is none of that name.
std::vector<replay::Policy> chosen_policies(const std::optional<std::string>& name);

// Such as "16.0 MiB of contiguous texture memory, policy lru".
std::string memory_text(const replay::Residency& residency);
// The textures that took its place, each with how often, the most frequent first.
std::vector<std::pair<replay::LogIndex, std::uint64_t>> evictors(
    const replay::TextureResidency& texture);

std::string residency_text(const ResidencyReport& report);
// The sweep if there is one, or else the frames.
std::string residency_csv(const ResidencyReport& report);
std::string residency_svg(const ResidencyReport& report);

replay::Json residency_json(const ResidencyReport& report);
// Its parts.
replay::Json one_budget_json(const replay::ResidencyLog& log, const replay::Residency& residency);
replay::Json sweep_json(const replay::Sweep& sweep);

}  // namespace glreel::cli
