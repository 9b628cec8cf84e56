// glreel pixel: every fragment that touched one pixel in one frame.
#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "replay/names.h"
#include "replay/pixel/history.h"
#include "replay/seeker.h"
#include "replay/selection.h"

namespace glreel::cli {
namespace {

using replay::enumerant_text;
using replay::PixelEvent;

struct PixelOptions {
  std::string trace, frame;
  std::optional<std::uint64_t> x, y;
  bool json = false, no_cache = false;
};

std::string channels_text(const Vec4& color) {
  return fmt::format("({:.3f}, {:.3f}, {:.3f}, {:.3f})", color[0], color[1], color[2], color[3]);
}

double depth_fraction(raster::Texel depth) {
  return static_cast<double>(depth) / raster::depth_max;
}

std::string stored_text(const raster::PixelValues& values) {
  return fmt::format("{}, depth {:.7f}, stencil {}", replay::color_text(values.color, true),
                     depth_fraction(values.depth), values.stencil);
}

void print_stage(std::string_view label, const std::string& text) {
  fmt::print("  {:<11}{}\n", label, text);
}

std::string primitive_text(const PixelEvent& event) {
  if (!event.mode) return "a pixel of the rectangle";
  std::string numbers;
  for (const std::uint32_t primitive : event.primitives) {
    numbers += fmt::format("{}{}", numbers.empty() ? "" : " or ", primitive);
  }
  return fmt::format("primitive {} of {}", numbers, replay::mode_text(*event.mode));
}

void print_sample(const raster::UnitReport& sample, const replay::EnabledUnit& unit) {
  const int dimensions = texture::facts(unit.kind).dimensions;
  const auto [s, t, r] = sample.coordinates;
  print_stage(
      "", fmt::format("at ({:.5g}, {:.5g}, {:.5g}), LOD {:.3f}", s, t, r, sample.level_of_detail));
  for (const raster::TexelReport& texel : sample.texels) {
    std::string place = std::to_string(texel.position[0]);
    for (int axis = 1; axis < dimensions; ++axis) place += fmt::format(",{}", texel.position[axis]);
    print_stage("", fmt::format("  {:.4f} x {}  {} of {}", texel.weight, channels_text(texel.value),
                                texel.border_color ? "border colour" : "texel " + place,
                                replay::level_text(unit.kind, texel.level, texel.face)));
  }
  print_stage("", "filtered   " + channels_text(sample.filtered));
  print_stage("", fmt::format("combined   {}  by {}", channels_text(sample.combined),
                              enumerant_text(unit.environment)));
}

void print_units(const PixelEvent& event) {
  for (const replay::EnabledUnit& unit : event.setup.units) {
    const std::string label = fmt::format("unit {}", unit.unit);
    const std::string texture = replay::texture_text(unit.texture.name, unit.kind);
    if (unit.incomplete_because) {
      print_stage(label, fmt::format("{} is incomplete, so it is not used: {}", texture,
                                     *unit.incomplete_because));
    }
    for (const raster::UnitReport& sample : event.report.units) {
      if (sample.unit != unit.unit) continue;
      print_stage(label,
                  fmt::format("{}, {}, min {}, mag {}", texture, replay::target_text(unit.kind),
                              enumerant_text(unit.parameters.min_filter),
                              enumerant_text(unit.parameters.mag_filter)));
      print_sample(sample, unit);
    }
  }
}

std::string blend_text(const gl::ColorGroup& color) {
  const replay::Json names = replay::describe(color);
  const auto name = [&](const std::string& key) { return replay::value_text(names.at(key)); };
  const auto half = [&](const std::string& part) {
    return fmt::format("{} of {} and {}", name("blend_equation_" + part), name("blend_src_" + part),
                       name("blend_dst_" + part));
  };
  std::string text = "as it is";
  if (color.color_logic_op) {
    text = "by " + name("logic_op");
  } else if (color.blend) {
    text = "blended by " + half("rgb");
    if (half("alpha") != half("rgb")) text += "; alpha by " + half("alpha");
  }
  for (std::size_t channel = 0; channel < color.write_mask.size(); ++channel) {
    if (!color.write_mask[channel]) text += fmt::format(", {} masked", "RGBA"[channel]);
  }
  return text;
}

std::string rejection_text(const PixelEvent& event) {
  const raster::FragmentReport& fragment = event.report;
  const auto& [units, color, depth, stencil] = event.setup;
  switch (fragment.fate) {
    case raster::Fate::scissor_test: return "by the scissor test";
    case raster::Fate::stipple: return "by the stipple";
    case raster::Fate::alpha_test:
      return fmt::format("by the alpha test: {:.3f} is not {} {:.3f}", fragment.color[3],
                         enumerant_text(color.alpha_function), color.alpha_reference);
    case raster::Fate::stencil_test:
      return fmt::format("by the stencil test: {} is not {} {}, under mask {:#x}",
                         stencil.reference, enumerant_text(stencil.function),
                         fragment.before.stencil, stencil.value_mask & 0xFF);
    case raster::Fate::depth_test:
      return fmt::format("by the depth test: {:.7f} is not {} {:.7f}",
                         depth_fraction(fragment.depth), enumerant_text(depth.function),
                         depth_fraction(fragment.before.depth));
    default: return "for having no coverage";
  }
}

void print_fragment(const PixelEvent& event) {
  const raster::FragmentReport& fragment = event.report;
  print_stage("primary", fmt::format("{}, depth {:.7f}", channels_text(fragment.primary_color),
                                     depth_fraction(fragment.depth)));
  print_units(event);
  if (fragment.summed) print_stage("colour sum", channels_text(*fragment.summed));
  if (fragment.fogged) print_stage("fog", channels_text(*fragment.fogged));
  if (fragment.fate != raster::Fate::written) return print_stage("rejected", rejection_text(event));
  print_stage("written",
              fmt::format("{} {}", channels_text(fragment.color), blend_text(event.setup.color)));
}

void print_history(const replay::PixelHistory& history) {
  fmt::print("pixel {0},{1} of frame {2} (GL's window position {0},{3})\n\nat the start: {4}\n",
             history.point.x, history.point.y, replay::number(history.frame), history.window_y(),
             stored_text(history.initial));
  for (const PixelEvent& event : history.events) {
    const bool is_fragment = event.kind == PixelEvent::Kind::fragment;
    fmt::print(
        "\ncall {} {}{}{}\n", replay::number(event.draw.call), printable(event.function),
        event.list != 0 ? fmt::format(", draw {} in list {}", event.draw.index, event.list) : "",
        is_fragment ? ": " + primitive_text(event) : "");
    if (is_fragment) print_fragment(event);
    if (event.report.after != event.report.before || !is_fragment) {
      print_stage("now", stored_text(event.report.after));
    }
  }
  fmt::print("\nat the end: {}\n", replay::color_text(history.color, true));
}

int pixel_coordinate(std::uint64_t value) {
  if (value < raster::max_image_size) return static_cast<int>(value);
  throw std::runtime_error(fmt::format("{} is outside any picture", value));
}

Status show_pixel(const PixelOptions& options) {
  const replay::Point point{pixel_coordinate(*options.x), pixel_coordinate(*options.y)};
  replay::Player player(options.trace);
  tell_if_cut_off(player.summary());
  const format::CallSet frames = replay::parse_frames(options.frame, player.summary());
  if (frames.first() != frames.last()) throw std::runtime_error("--frame takes one frame");
  Progress progress("replaying frame", player.summary().frames);
  replay::Seeker seeker(player, cache_options(options.no_cache), shown_in(progress));
  if (frames.first() != 0 &&
      !seeker.go_to({.frame = replay::FrameNumber{frames.first() - 1}}, replay::Need::pixels)) {
    return conclude(player, Status::bad_input);
  }
  progress.erase();
  const replay::PixelHistory history = replay::pixel_history(player, point);
  if (options.json) {
    print_json(replay::pixel_report(history));
  } else {
    print_history(history);
  }
  return conclude(player);
}

}  // namespace

Command pixel_command() {
  auto options = std::make_shared<PixelOptions>();
  return {
      .name = "pixel",
      .summary = "Show every fragment that touched a pixel, and what became of it",
      .details =
          "For each fragment it gives the primitive, the texels and their weights, the colour "
          "after each stage, and the test that rejected it, if one did.",
      .example = "glreel pixel game.reel --frame 39 120 85",
      .options = {{"trace", &options->trace, "TRACE", "The trace", true},
                  {"x", &options->x, "X", "From the left", true},
                  {"y", &options->y, "Y", "From the top, as in the frame's PNG", true},
                  {"--frame", &options->frame, "F", "The frame's number, or `last`", true},
                  {"--json", &options->json, "", "Print JSON"},
                  no_cache_option(&options->no_cache)},
      .run = [options] { return show_pixel(*options); },
  };
}

}  // namespace glreel::cli
