// glreel textures: a table of a trace's texture objects, or all that happened to one.
#include <fmt/core.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/memory_options.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "cli/size.h"
#include "replay/names.h"

namespace glreel::cli {
namespace {

using replay::TextureHistory;
using replay::TextureLife;

struct TexturesOptions {
  std::string trace;
  std::optional<std::uint64_t> history;
  MemoryOptions memory;
  bool json = false;
};

void print_texture_table(const std::vector<TextureHistory>& histories, bool with_moves) {
  if (histories.empty()) return fmt::print("the trace has no textures\n");
  const auto moves = [&](const auto& loads, const auto& evictions) {
    return with_moves ? fmt::format(" {:>7} {:>9}", loads, evictions) : "";
  };
  const auto print_row = [](const auto&... cells) {
    fmt::print("{:>6} {:<9} {:>11} {:>6} {:>10} {:>9} {:>9} {:>6} {:>7} {:>7} {:>6}{}  {}\n",
               cells...);
  };
  print_row("name", "target", "size", "levels", "memory", "created", "deleted", "writes", "binds",
            "draws", "frames", moves("loads", "evictions"), "format");
  for (const auto& [life, events] : histories) {
    const bool has_image = life.levels != 0;
    print_row(life.name, replay::target_text(life.kind).substr(std::size("GL_TEXTURE")),
              has_image ? replay::extent_text(life.kind, life.extent) : "-", life.levels,
              size_text(life.bytes), replay::number(life.created.call),
              life.deleted ? std::to_string(replay::number(*life.deleted)) : "-", life.writes,
              life.binds, life.draws, life.frames_drawn, moves(life.loads, life.evictions),
              has_image ? replay::internal_format_text(life.internal_format) : "-");
  }
}

void print_histories(const std::vector<TextureHistory>& histories) {
  for (const TextureHistory& history : histories) {
    const TextureLife& life = history.life;
    fmt::print("{}{} of context {}, from call {}\n", &history == histories.data() ? "" : "\n",
               replay::texture_text(life.name, life.kind), static_cast<std::uint32_t>(life.context),
               replay::number(life.created.call));
    fmt::print("{:>10} {:>6}  {:<11}  by\n", "call", "frame", "action");
    for (const auto& [place, action, detail] : history.events) {
      fmt::print("{:>10} {:>6}  {:<11}  {}{}{}\n", replay::number(place.call),
                 replay::number(place.frame), replay::action_text(action), function_text(place),
                 detail.empty() ? "" : ": ", detail);
    }
  }
}

Status show_textures(const TexturesOptions& options) {
  const std::optional<GLuint> name = texture_name(options.history);
  replay::Player player(options.trace);
  player.set_texture_memory(options.memory.settings());
  tell_if_cut_off(player.summary());
  Progress progress("replaying frame", player.summary().frames);
  const auto histories = replay::survey_textures(player, name, shown_in(progress));
  progress.erase();
  if (name && histories.empty()) {
    tell(fmt::format("the trace has no texture {}; `glreel textures` lists them", *name));
    conclude(player);
    return Status::bad_input;
  }
  if (options.json) {
    print_json(textures_json(histories, name.has_value()));
  } else if (name) {
    print_histories(histories);
  } else {
    print_texture_table(histories, options.memory.size.has_value());
  }
  return conclude(player);
}

}  // namespace

Command textures_command() {
  auto options = std::make_shared<TexturesOptions>();
  return {
      .name = "textures",
      .summary = "List a trace's texture objects, or tell the history of one",
      .details =
          "Each object has a row with its size and format, the calls that created and deleted it, "
          "and how often it was written, bound and drawn with.",
      .example =
          "glreel textures game.reel\n"
          "glreel textures game.reel --history 7",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--history", &options->history, "NAME",
                   "List each call that touched a texture of this name"},
                  options->memory.size_option(),
                  options->memory.contiguous_option(),
                  {"--json", &options->json, "", "Print JSON"}},
      .run = [options] { return show_textures(*options); },
  };
}

}  // namespace glreel::cli
