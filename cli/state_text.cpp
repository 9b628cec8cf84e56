#include "cli/state_text.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/size.h"
#include "cli/terminal.h"
#include "replay/state_report.h"

namespace glreel::cli {
namespace {

using replay::Json;
using replay::value_text;

void add_differences(std::string& text, const Json& initial, const Json& value) {
  replay::for_each_difference(
      initial, value, [&](const std::string& path, const Json&, const Json& now) {
        // An entry of an attribute stack is hundreds of values; its mask says enough.
        const bool is_saved = path.find("attribute_stack[") != std::string::npos;
        if (!is_saved) {
          text += fmt::format("  {} = {}\n", path, value_text(now));
        } else if (path.ends_with("].mask")) {
          text += fmt::format("  {} = {:#x}\n", path, now.get<std::uint32_t>());
        }
      });
}

void add_drawable(std::string& text, const std::string& id, const Json& drawable) {
  const Json& format = drawable["format"];
  const auto bits = [&](const char* key) { return format[key].get<int>(); };
  text += fmt::format("drawable {}: {}x{}, {}, RGBA {}/{}/{}/{}, depth {}, stencil {}\n", id,
                      value_text(drawable["width"]), value_text(drawable["height"]),
                      format["double_buffered"] == true ? "double-buffered" : "single-buffered",
                      bits("red_bits"), bits("green_bits"), bits("blue_bits"), bits("alpha_bits"),
                      bits("depth_bits"), bits("stencil_bits"));
}

void add_share_group(std::string& text, const Json& group) {
  for (const auto& [name, buffer] : group["buffers"].items()) {
    text += fmt::format("buffer {}: {}, {}{}\n", name, size_text(buffer["store"]["bytes"]),
                        value_text(buffer["usage"]), buffer["mapped"] == true ? ", mapped" : "");
  }
  for (const auto& [name, renderbuffer] : group["renderbuffers"].items()) {
    const Json& storage = renderbuffer["storage"];
    text += fmt::format("renderbuffer {}: {}x{} {}\n", name, value_text(storage["width"]),
                        value_text(storage["height"]), value_text(storage["internal_format"]));
  }
  for (const auto& [name, framebuffer] : group["framebuffers"].items()) {
    text += fmt::format("framebuffer {}:\n", name);
    add_differences(text, replay::initial_framebuffer_report(), framebuffer);
  }
  if (!group["lists"].empty()) text += fmt::format("display lists: {}\n", group["lists"].size());
}

void add_contexts(std::string& text, const Json& report) {
  static const Json initial = replay::initial_context_report();
  if (report["gl"].is_null()) {
    text += fmt::format("no context is current on thread {}\n", value_text(report["thread"]));
  } else {
    text += fmt::format("context {}, current on thread {} with drawable {}:\n",
                        value_text(report["context"]), value_text(report["thread"]),
                        value_text(report["draw_drawable"]));
    add_differences(text, initial, report["gl"]);
  }
  for (const auto& [id, context] : report["other_contexts"].items()) {
    text += fmt::format("context {}:\n", id);
    add_differences(text, initial, context);
  }
  for (const auto& [id, drawable] : report["drawables"].items()) add_drawable(text, id, drawable);
  for (const Json& group : report["share_groups"]) add_share_group(text, group);
}

std::string level_line(const Json& level, const Json& target) {
  std::string size = value_text(level["width"]);
  if (target != "GL_TEXTURE_1D") size += "x" + value_text(level["height"]);
  if (target == "GL_TEXTURE_3D") size += "x" + value_text(level["depth"]);
  return fmt::format(
      "  level {}{}: {}{} {}, {}, hash {}, {} at call {}\n", value_text(level["level"]),
      level["face"].is_null() ? "" : " " + value_text(level["face"]), size,
      level["border"] != 0 ? " with border" : "", value_text(level["internal_format"]),
      size_text(level["bytes"]), value_text(level["hash"]),
      level["filled"] == true ? "written" : "left unfilled", value_text(level["last_write"]));
}

void add_texture(std::string& text, const Json& texture, bool names_contexts) {
  const auto context_of = [&](const Json& owner) {
    return names_contexts ? " of context " + value_text(owner["context"]) : "";
  };
  text += fmt::format(
      "texture {}{}{}: {}, {}, {}, {}\n", value_text(texture["name"]), context_of(texture),
      texture["deleted"] == true ? " (deleted)" : "", value_text(texture["target"]),
      size_text(texture["bytes"]), texture["resident"] == true ? "resident" : "not resident",
      texture["complete"] == true ? "complete"
                                  : "incomplete: " + value_text(texture["incomplete_because"]));
  for (const Json& binding : texture["bound_to"]) {
    text += fmt::format("  bound to unit {}{}{}\n", value_text(binding["unit"]),
                        context_of(binding), binding["enabled"] == true ? ", enabled" : "");
  }
  add_differences(text, replay::initial_parameters_report(texture["target"]),
                  texture["parameters"]);
  for (const Json& level : texture["levels"]) text += level_line(level, texture["target"]);
}

}  // namespace

std::string state_text(const Json& report) {
  std::string text =
      fmt::format("after call {} ({}), in frame {}\n", value_text(report["call"]),
                  printable(value_text(report["function"])), value_text(report["frame"]));
  const bool is_whole = report.contains("gl");
  if (is_whole) add_contexts(text, report);
  const Json& textures = report["textures"];
  const bool has_several_contexts =
      is_whole ? report["other_contexts"].size() + (report["gl"].is_null() ? 0 : 1) > 1
               : textures.size() > 1;
  for (const Json& texture : textures) add_texture(text, texture, has_several_contexts);
  if (textures.empty()) text += is_whole ? "no textures\n" : "no such texture\n";
  return text;
}

}  // namespace glreel::cli
