#include "cli/residency_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "cli/size.h"
#include "cli/trace_notes.h"
#include "replay/names.h"

namespace glreel::cli {
namespace {

using replay::LogIndex;
using replay::number;
using replay::Residency;
using replay::ResidencyLog;
using replay::Traffic;

constexpr std::size_t most_listed_rows = 20, most_listed_evictors = 3;

// Frames in a row with the same figures share a line.
std::string frames_table(const Residency& residency) {
  const auto cells = [](const auto&... cell) {
    return fmt::format(" {:>8} {:>11} {:>8} {:>7} {:>7} {:>9} {:>10} {:>10}\n", cell...);
  };
  const auto figures = [&](const replay::FrameResidency& frame) {
    const Traffic& traffic = frame.traffic;
    return cells(frame.working_set, size_text(frame.working_set_bytes), traffic.hits,
                 traffic.misses, traffic.reloads, traffic.evictions,
                 size_text(traffic.bytes_loaded), size_text(frame.resident_bytes));
  };
  std::string text =
      fmt::format("{:>11}", "frame") + cells("textures", "working set", "hits", "misses", "reloads",
                                             "evictions", "loaded", "resident");
  for (auto first = residency.frames.begin(); first != residency.frames.end();) {
    const std::string line = figures(*first);
    const auto end = std::find_if(first + 1, residency.frames.end(),
                                  [&](const auto& frame) { return figures(frame) != line; });
    std::string frames = std::to_string(number(first->frame));
    if (end - first > 1) frames += fmt::format("-{}", number(end[-1].frame));
    text += fmt::format("{:>11}{}", frames, line);
    first = end;
  }
  return text;
}

std::string totals_text(const Residency& residency) {
  const Traffic& total = residency.total;
  std::string text =
      fmt::format("{}, {} {} ({}), {}\n{} loaded, {} of it again; at most {} in use\n",
                  counted(total.hits, "hit"), total.misses, total.misses == 1 ? "miss" : "misses",
                  counted(total.reloads, "reload"), counted(total.evictions, "eviction"),
                  size_text(total.bytes_loaded), size_text(total.bytes_reloaded),
                  size_text(residency.peak_bytes));
  if (total.streamed != 0) {
    text += fmt::format("{} of a texture that could not fit\n", counted(total.streamed, "use"));
  }
  if (residency.memory.contiguous) {
    text += fmt::format("{} for a gap, with enough bytes free\n",
                        counted(total.fragmentation_evictions, "eviction"));
  }
  return text;
}

// A name that several objects had is told apart by the call that created it.
std::string texture_label(const ResidencyLog& log, LogIndex texture) {
  const replay::TextureLife& life = log.textures[texture];
  if (std::ranges::count(log.textures, life.name, &replay::TextureLife::name) == 1) {
    return std::to_string(life.name);
  }
  return fmt::format("{}@{}", life.name, number(life.created.call));
}

std::string reload_causes(const ResidencyLog& log, const replay::TextureResidency& texture) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : ", ") + part; };
  const auto others = evictors(texture);
  for (const auto& [other, times] :
       std::span(others).first(std::min(others.size(), most_listed_evictors))) {
    add(fmt::format("{} ({}x)", texture_label(log, other), times));
  }
  if (others.size() > most_listed_evictors)
    add(counted(others.size() - most_listed_evictors, "other"));
  if (texture.traffic.streamed != 0)
    add(fmt::format("could not fit ({}x)", texture.traffic.streamed));
  return text;
}

std::string unlisted_text(std::size_t rows) {
  if (rows <= most_listed_rows) return "";
  return fmt::format("and {} more, which --json lists\n", rows - most_listed_rows);
}

std::string thrashing_table(const ResidencyLog& log, const Residency& residency) {
  const std::vector<LogIndex> thrashing = thrashing_textures(residency);
  if (thrashing.empty()) return "no texture is loaded twice\n";
  const auto row = [](const auto&... cell) {
    return fmt::format("{:>11} {:>11} {:>10} {:>7} {:>10}  {}\n", cell...);
  };
  std::string text = "textures that thrash:\n" +
                     row("texture", "size", "memory", "reloads", "reloaded", "evicted by");
  for (const LogIndex at :
       std::span(thrashing).first(std::min(thrashing.size(), most_listed_rows))) {
    const replay::TextureLife& life = log.textures[at];
    const replay::TextureResidency& texture = residency.textures[at];
    text += row(texture_label(log, at), replay::extent_text(life.kind, life.extent),
                size_text(life.bytes), texture.traffic.reloads,
                size_text(texture.traffic.bytes_reloaded), reload_causes(log, texture));
  }
  return text + unlisted_text(thrashing.size());
}

// Where there are too many to list, those that differ come first.
std::string answers_table(const ResidencyLog& log, const Residency& residency) {
  std::vector<std::size_t> differing, agreeing;
  for (std::size_t at = 0; at < log.questions.size(); ++at) {
    (log.questions[at].recorded != residency.answers[at] ? differing : agreeing).push_back(at);
  }
  std::vector<std::size_t> listed = differing;
  listed.insert(listed.end(), agreeing.begin(), agreeing.end());
  listed.resize(std::min(listed.size(), most_listed_rows));
  std::ranges::sort(listed);

  const auto row = [](const auto&... cell) {
    return fmt::format("{:>11} {:>6} {:>8} {:>8} {:>5}  {}\n", cell...);
  };
  std::string text = fmt::format("the program got {} on residency, and the model differs in {}:\n",
                                 counted(log.questions.size(), "answer"), differing.size()) +
                     row("call", "frame", "texture", "recorded", "model", "asked by");
  for (const std::size_t at : listed) {
    const auto& [place, name, kind, recorded] = log.questions[at];
    text += row(number(place.call), number(place.frame), name, recorded ? "yes" : "no",
                residency.answers[at] ? "yes" : "no", place.function);
  }
  return text + unlisted_text(log.questions.size());
}

std::string one_budget_text(const ResidencyLog& log, const Residency& residency) {
  return fmt::format("{}\n\n{}\n{}\n{}{}", memory_text(residency), frames_table(residency),
                     totals_text(residency), thrashing_table(log, residency),
                     log.questions.empty() ? "" : "\n" + answers_table(log, residency));
}

const Traffic* traffic_at(const replay::Sweep& sweep, std::uint64_t budget) {
  const auto found = std::ranges::find(sweep.points, budget, &replay::SweepPoint::budget);
  return found != sweep.points.end() ? &found->traffic : nullptr;
}

// With the budgets that every policy has.
std::string sweep_table(const std::vector<replay::Sweep>& sweeps) {
  std::string text = fmt::format("{:>11}", "budget");
  for (const replay::Sweep& sweep : sweeps)
    text += fmt::format(" {:>21}", policy_name(sweep.policy));
  for (const replay::SweepPoint& point : sweeps.front().points) {
    const auto has_it = [&](const auto& sweep) {
      return traffic_at(sweep, point.budget) != nullptr;
    };
    if (!std::ranges::all_of(sweeps, has_it)) continue;
    text += fmt::format("\n{:>11}", size_text(point.budget));
    for (const replay::Sweep& sweep : sweeps) {
      const Traffic& traffic = *traffic_at(sweep, point.budget);
      text += fmt::format(" {:>10} {:>10}", traffic.misses, size_text(traffic.bytes_loaded));
    }
  }
  return text + "\n";
}

std::string sweep_text(const ResidencyReport& report) {
  std::string text =
      fmt::format("loads and bytes loaded, by the size of {}texture memory:\n{}\n",
                  report.contiguous ? "contiguous " : "", sweep_table(report.sweeps));
  text += "smallest budget with no reload:\n";
  for (const replay::Sweep& sweep : report.sweeps) {
    text += fmt::format("{:>11}  {}{} ({} bytes)\n", policy_name(sweep.policy),
                        sweep.smallest.is_exact ? "" : "at most ", size_text(sweep.smallest.bytes),
                        sweep.smallest.bytes);
  }
  return text + fmt::format("nothing is evicted from {} ({} bytes) on\n",
                            size_text(report.budget_for_everything), report.budget_for_everything);
}

std::string csv_heading(std::string text) {
  for (const TrafficColumn& column : traffic_columns) text += fmt::format(",{}", column.name);
  return text + "\n";
}

std::string csv_row(std::string text, const Traffic& traffic) {
  for (const TrafficColumn& column : traffic_columns)
    text += fmt::format(",{}", traffic.*column.member);
  return text + "\n";
}

}  // namespace

std::vector<replay::Policy> chosen_policies(const std::optional<std::string>& name) {
  if (!name) return {replay::all_policies.begin(), replay::all_policies.end()};
  std::string known;
  for (const replay::Policy policy : replay::all_policies) {
    if (policy_name(policy) == *name) return {policy};
    known += fmt::format("{}{}", known.empty() ? "" : ", ", policy_name(policy));
  }
  throw std::runtime_error(fmt::format("there is no policy '{}'; choose one of {}", *name, known));
}

std::string memory_text(const Residency& residency) {
  const auto& [budget, contiguous] = residency.memory;
  return fmt::format("{} {}texture memory, policy {}",
                     budget ? size_text(*budget) + " of" : "unlimited",
                     contiguous ? "contiguous " : "", policy_name(residency.policy));
}

std::vector<std::pair<LogIndex, std::uint64_t>> evictors(const replay::TextureResidency& texture) {
  using Entry = std::pair<LogIndex, std::uint64_t>;
  std::vector<Entry> found(texture.evicted_for.begin(), texture.evicted_for.end());
  std::ranges::stable_sort(found, std::ranges::greater{}, &Entry::second);
  return found;
}

std::string residency_text(const ResidencyReport& report) {
  if (report.log.versions.empty() && report.log.questions.empty()) {
    return "the trace draws with no texture\n";
  }
  std::string text = report.residency ? one_budget_text(report.log, *report.residency) : "";
  if (!report.sweeps.empty()) text += (text.empty() ? "" : "\n") + sweep_text(report);
  return text;
}

std::string residency_csv(const ResidencyReport& report) {
  if (report.sweeps.empty() && report.residency) {
    std::string text = csv_heading("frame,working_set,working_set_bytes,resident_bytes");
    for (const replay::FrameResidency& frame : report.residency->frames) {
      text += csv_row(fmt::format("{},{},{},{}", number(frame.frame), frame.working_set,
                                  frame.working_set_bytes, frame.resident_bytes),
                      frame.traffic);
    }
    return text;
  }
  std::string text = csv_heading("policy,budget");
  for (const replay::Sweep& sweep : report.sweeps) {
    for (const auto& [budget, traffic] : sweep.points) {
      text += csv_row(fmt::format("{},{}", policy_name(sweep.policy), budget), traffic);
    }
  }
  return text;
}

}  // namespace glreel::cli
