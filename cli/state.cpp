// glreel state: the GL state and every texture object after a call.
#include <fmt/core.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/memory_options.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "cli/state_text.h"
#include "cli/stops.h"
#include "replay/export.h"
#include "replay/seeker.h"
#include "replay/state_report.h"
#include "replay/texture_objects.h"

namespace glreel::cli {
namespace {

struct StateOptions {
  std::string trace;
  std::optional<std::uint64_t> texture;
  std::optional<std::string> calls, frames, folder;
  MemoryOptions memory;
  bool json = false, no_cache = false;
};

void export_state(replay::Player& player, std::optional<GLuint> only_texture,
                  replay::PngFolder& folder) {
  const std::string prefix = fmt::format("call-{:010}-", replay::number(player.position().call));
  gl::Device& device = player.device();
  replay::export_textures(replay::texture_objects(device.state(), only_texture), prefix, folder);
  if (!only_texture) replay::export_framebuffer(device.draw_framebuffer(), prefix, folder);
}

Status show_state(const StateOptions& options) {
  if (options.calls.has_value() == options.frames.has_value()) {
    throw std::runtime_error("say where to look, with either --call or --frame");
  }
  const std::optional<GLuint> only_texture = texture_name(options.texture);
  replay::Player player(options.trace);
  player.set_texture_memory(options.memory.settings());
  tell_if_cut_off(player.summary());
  Stops stops(options.trace, player.summary(), options.frames, options.calls);
  std::optional<replay::PngFolder> folder;
  if (options.folder) folder.emplace(*options.folder);
  const replay::Need need = folder && !only_texture ? replay::Need::pixels : replay::Need::state;
  Progress progress("replaying frame", player.summary().frames);
  replay::Seeker seeker(player, cache_options(options.no_cache), shown_in(progress));

  bool any_call = false, any_texture = false;
  while (stops.any_left() && seeker.go_to(stops.next(), need)) {
    if (folder) export_state(player, only_texture, *folder);
    const replay::Json report =
        replay::state_report(player.device().state(), player.position(), only_texture);
    progress.erase();
    if (options.json) {
      print_json(report);
    } else {
      fmt::print("{}{}", any_call ? "\n" : "", state_text(report));
    }
    any_call = true;
    any_texture |= !report["textures"].empty();
    options.calls ? stops.pass_call() : stops.pass_frame();
  }
  if (folder) folder->finish();
  progress.erase();
  const Status status = conclude(player);
  if (status == Status::bad_input) return status;
  if (!any_call) throw std::runtime_error("the trace has no call or frame in that set");
  if (!only_texture || any_texture) return status;
  throw std::runtime_error(
      fmt::format("there is no texture {} at that point; `glreel textures` tells when each exists",
                  *only_texture));
}

}  // namespace

Command state_command() {
  auto options = std::make_shared<StateOptions>();
  return {
      .name = "state",
      .summary = "Show the GL state and every texture object after a call",
      .details =
          "The text has what differs from a new context's state, and every texture, bound or not. "
          "It works at any call, even between glBegin and glEnd.",
      .example =
          "glreel state game.reel --frame 100\n"
          "glreel state game.reel --call 5644 --texture 7 --export textures",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"--call,--calls", &options->calls, "SET", "Look after each of these calls"},
                  {"--frame,--frames", &options->frames, "SET",
                   "Or at the end of each of these frames"},
                  {"--texture", &options->texture, "NAME", "Show only the textures of this name"},
                  {"--export", &options->folder, "DIR",
                   "Write texture levels and the framebuffer as PNGs"},
                  options->memory.size_option(),
                  options->memory.contiguous_option(),
                  {"--json", &options->json, "",
                   "Print everything, as a line of JSON for each call"},
                  no_cache_option(&options->no_cache)},
      .run = [options] { return show_state(*options); },
  };
}

}  // namespace glreel::cli
