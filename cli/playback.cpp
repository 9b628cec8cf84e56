#include "cli/playback.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "cli/size.h"

namespace glreel::cli {
namespace {

constexpr std::uint64_t max_renderer_threads = 256;

void tell_unsupported(const replay::UnsupportedCalls& calls) {
  std::vector<std::pair<std::string, gl::UnsupportedUse>> uses(calls.begin(), calls.end());
  std::ranges::sort(uses, {}, [](const auto& entry) { return entry.second.first; });
  tell("these calls cannot be replayed and were skipped, so the result may be wrong:");
  for (const auto& [function, use] : uses) {
    tell(fmt::format("  {}: {} {}, first at call {}", function, use.count,
                     use.count == 1 ? "time" : "times", replay::number(use.first)));
  }
  tell("record with --limit-gl, which offers the program only the OpenGL that glreel replays");
}

}  // namespace

unsigned renderer_threads(std::optional<std::uint64_t> option) {
  if (option && (*option < 1 || *option > max_renderer_threads)) {
    throw std::runtime_error(fmt::format("--threads must be from 1 to {}", max_renderer_threads));
  }
  return static_cast<unsigned>(option.value_or(0));
}

Option no_cache_option(bool* value) {
  return {"--no-cache", value, "", "Neither use nor save checkpoints"};
}

replay::CacheOptions cache_options(bool no_cache) {
  if (no_cache) return {};
  replay::CacheOptions options{.folder = replay::user_cache_folder()};
  const char* size = std::getenv("GLREEL_CACHE_SIZE");
  try {
    if (size && *size) options.max_bytes = parse_size(size);
  } catch (const std::exception& error) {
    throw std::runtime_error(fmt::format("GLREEL_CACHE_SIZE: {}", error.what()));
  }
  return options;
}

std::optional<std::uint32_t> texture_name(std::optional<std::uint64_t> option) {
  if (option > std::numeric_limits<std::uint32_t>::max()) {
    throw std::runtime_error(fmt::format("{} is too large to be a texture's name", *option));
  }
  return option;
}

replay::OnProgress shown_in(Progress& progress) {
  return [&progress](const replay::Position& at) { progress.update(replay::number(at.frame)); };
}

void tell_if_cut_off(const format::Summary& summary) {
  if (!summary.complete) tell(summary.problem);
}

Status conclude(const replay::Player& player, Status otherwise) {
  const replay::UnsupportedCalls unsupported = player.unsupported();
  if (!unsupported.empty()) tell_unsupported(unsupported);
  if (player.damage().empty()) return unsupported.empty() ? otherwise : Status::unsupported_calls;
  tell(player.damage());
  if (player.position().started) {
    tell(fmt::format("replayed up to call {}, in frame {}", replay::number(player.position().call),
                     replay::number(player.position().frame)));
  }
  return Status::bad_input;
}

}  // namespace glreel::cli
