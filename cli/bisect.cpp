// glreel bisect: the call that changed a picture, or the first one after which something holds.
#include "replay/bisect/bisect.h"

#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>

#include "cli/commands.h"
#include "cli/comparing.h"
#include "cli/playback.h"
#include "cli/report.h"
#include "cli/trace_notes.h"
#include "replay/bisect/search.h"
#include "replay/png.h"
#include "replay/selection.h"

namespace glreel::cli {
namespace {

using replay::Change;

constexpr std::size_t most_differences_printed = 20;

struct BisectArguments {
  std::string good;
  std::optional<std::string> bad, frames, pixel, region, color, image, property;
  std::optional<std::uint64_t> tolerance, texture;
  bool any = false, json = false;

  [[nodiscard]] bool is_about_pixels() const { return pixel || region || color || image || any; }
};

void print_blamed_draw(const replay::BlamedDraw& draw) {
  const auto& [change, good, bad, detail] = draw.call;
  if (change == Change::removed) {
    fmt::print("draw:  missing at call {}\n", replay::number(bad.call));
  } else {
    fmt::print(
        "draw:  call {} {}{}{}\n", replay::number(bad.call), bad.text,
        draw.list != 0 ? fmt::format(", its draw {}, in list {}", draw.index, draw.list) : "",
        change == Change::inserted ? ", which the good trace lacks" : "");
  }
  fmt::print("       pixel {},{} ends as {} instead of {}\n", draw.pixel.x, draw.pixel.y,
             replay::color_text(draw.bad_color), replay::color_text(draw.good_color));
}

void print_state_at_draw(const replay::StateDifferences& state) {
  for (std::size_t at = 0; at < std::min(state.size(), most_differences_printed); ++at) {
    const auto& set_by = state[at].set_by;
    fmt::print("{:<7}{}{}\n", at == 0 ? "state:" : "", printable(difference_text(state[at])),
               set_by ? fmt::format(" (call {})", replay::number(*set_by)) : "");
  }
  if (state.size() <= most_differences_printed) return;
  fmt::print("       and {} more; --json has them\n", state.size() - most_differences_printed);
}

void print_cause(const replay::BisectCause& cause) {
  constexpr std::string_view indent = "       ";
  constexpr std::string_view verbs[] = {"", "was changed", "is missing", "was inserted"};
  fmt::print("cause: call {}, in frame {}, {}\n", replay::number(cause.call.second.call),
             replay::number(cause.call.second.frame),
             verbs[static_cast<std::size_t>(cause.call.change)]);
  print_change(cause.call, indent);
  if (!cause.confirmed) {
    return fmt::print("{}not confirmed: undoing it does not repair the pixel\n", indent);
  }
  if (cause.undone > 1) fmt::print("{}with {}:\n", indent, counted(cause.undone - 1, "other call"));
  for (const replay::CallChange& other : cause.others) print_change(other, indent);
  if (cause.undone > cause.others.size() + 1) fmt::print("{}...\n", indent);
  fmt::print("{}confirmed: with {} undone, {}\n", indent, cause.undone > 1 ? "these" : "it",
             cause.remaining_pixels == 0
                 ? "the frame matches"
                 : fmt::format("that pixel matches; other causes are left for {}",
                               counted(cause.remaining_pixels, "pixel")));
}

void print_bisection(const replay::Bisection& found) {
  if (!found.frame) {
    return fmt::print("no difference in {}\n", counted(found.frames_compared, "frame"));
  }
  fmt::print("frame: {}; {}\n", replay::number(found.frame->frame),
             replay::comparison_text(*found.frame));
  if (found.draw) print_blamed_draw(*found.draw);
  print_state_at_draw(found.state);
  if (found.cause) return print_cause(*found.cause);
  fmt::print("cause: not found among {}; `glreel diff --calls` lists them\n",
             counted(found.differing_calls, "differing call"));
}

Status bisect_two(const BisectArguments& arguments) {
  if (arguments.is_about_pixels() || arguments.texture || arguments.property) {
    throw std::runtime_error("--pixel, --region and --texture search inside one trace, not two");
  }
  replay::Player good(arguments.good), bad(*arguments.bad);
  tell_if_cut_off(good.summary());
  tell_if_cut_off(bad.summary());
  const std::uint64_t frames = std::min(good.summary().frames, bad.summary().frames);
  Progress comparing("comparing frame", frames), trying("undoing calls, trial");
  replay::BisectOptions options{.tolerance = tolerance_value(arguments.tolerance),
                                .on_progress = shown_in(comparing),
                                .on_trial = [&](std::uint64_t trial) {
                                  comparing.erase();
                                  trying.update(trial);
                                }};
  if (arguments.frames)
    options.frames = replay::parse_frames(*arguments.frames, {.frames = frames});
  const replay::Bisection found = replay::bisect(good, bad, options);
  comparing.erase();
  trying.erase();
  if (found.frames_compared == 0) throw std::runtime_error("there is no frame to compare");
  if (!found.frame && good.summary().frames != bad.summary().frames) {
    tell(fmt::format("the traces have {} and {} frames; only those that both have were compared",
                     good.summary().frames, bad.summary().frames));
  }
  if (arguments.json) {
    print_json(replay::bisect_report(found));
  } else {
    print_bisection(found);
  }
  return conclude_all({&good, &bad}, found.frame ? Status::finding : Status::fine);
}

std::optional<std::uint32_t> whole_number(std::string_view text, int base) {
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

// Empty unless the text is nothing but such numbers, joined by commas.
std::vector<int> numbers_up_to(std::uint32_t most, std::string_view text) {
  std::vector<int> numbers;
  for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    const auto value = whole_number(text.substr(start, end - start), 10);
    if (!value || *value > most) return {};
    numbers.push_back(static_cast<int>(*value));
  }
  return numbers;
}

replay::Box searched_box(const BisectArguments& arguments) {
  if (arguments.pixel.has_value() == arguments.region.has_value()) {
    throw std::runtime_error("give one of --pixel and --region");
  }
  const std::vector<int> at = numbers_up_to(
      raster::max_image_size, arguments.pixel ? *arguments.pixel + ",1,1" : *arguments.region);
  if (at.size() == 4 && at[2] != 0 && at[3] != 0) return {at[0], at[1], at[2], at[3]};
  throw std::runtime_error(arguments.pixel ? "--pixel takes X,Y, as in 120,85"
                                           : "--region takes X,Y,WIDTH,HEIGHT, as in 120,85,16,16");
}

raster::Texel searched_color(std::string_view text) {
  if (const std::vector<int> rgb = numbers_up_to(255, text); rgb.size() == 3) {
    return rgb[0] | rgb[1] << 8 | rgb[2] << 16;
  }
  if (text.starts_with('#')) text.remove_prefix(1);
  const auto rgb = whole_number(text, 16);
  if (rgb && text.size() == 6) return *rgb >> 16 | (*rgb & 0xFF00) | (*rgb & 0xFF) << 16;
  throw std::runtime_error("--color takes RRGGBB or R,G,B, as in ff8000 or 255,128,0");
}

replay::RegionCondition region_condition(const BisectArguments& arguments) {
  replay::RegionCondition condition{.box = searched_box(arguments),
                                    .tolerance = tolerance_value(arguments.tolerance),
                                    .any_pixel = arguments.any};
  if (arguments.color.has_value() == arguments.image.has_value()) {
    throw std::runtime_error("give one of --color and --image");
  }
  if (arguments.color) condition.color = searched_color(*arguments.color);
  if (arguments.image) {
    condition.picture = std::make_shared<raster::Image>(replay::read_png(*arguments.image));
  }
  return condition;
}

replay::TextureCondition texture_condition(const BisectArguments& arguments) {
  const std::string property = arguments.property.value_or("");
  const std::size_t equals = property.find('=');
  if (!arguments.texture || equals == std::string::npos || arguments.is_about_pixels()) {
    throw std::runtime_error(
        "give a second trace, or --pixel or --region with --color, or --texture NAME with "
        "--property KEY=VALUE");
  }
  return {*texture_name(arguments.texture), property.substr(0, equals),
          property.substr(equals + 1)};
}

Status bisect_one(const BisectArguments& arguments) {
  replay::Search search;
  if (arguments.is_about_pixels() && !arguments.texture && !arguments.property) {
    search.condition = region_condition(arguments);
  } else {
    search.condition = texture_condition(arguments);
  }
  replay::Player player(arguments.good);
  tell_if_cut_off(player.summary());
  if (arguments.frames) search.frames = replay::parse_frames(*arguments.frames, player.summary());
  Progress progress("searching frame", player.summary().frames);
  search.on_progress = shown_in(progress);
  const replay::SearchResult result = replay::find_first_call(player, search);
  progress.erase();
  if (arguments.json) {
    print_json(replay::search_report(result));
  } else if (result.found) {
    fmt::print("first at call {}, in frame {}: {}\n", replay::number(result.found->call),
               replay::number(result.found->frame), result.call_text);
  } else {
    fmt::print("at no call\n");
  }
  return conclude(player, result.found ? Status::finding : Status::fine);
}

}  // namespace

Command bisect_command() {
  auto given = std::make_shared<BisectArguments>();
  return {
      .name = "bisect",
      .summary = "Find the call that changed the picture, or that first gives something a value",
      .details =
          "With two traces, it finds the first frame that differs, the draw that spoils it and the "
          "call to blame, and confirms that by replaying without the change. With one, it finds "
          "the first call after which pixels have a colour or a texture has a property. The exit "
          "status is 1 if there is such a call.",
      .example =
          "glreel bisect good.reel bad.reel\n"
          "glreel bisect game.reel --pixel 120,85 --color ff00ff\n"
          "glreel bisect game.reel --texture 7 --property complete=false --frames 10-",
      .options =
          {{"good", &given->good, "GOOD", "The trace that is right, or the one to search", true},
           {"bad", &given->bad, "BAD", "The trace that is wrong"},
           {"--frames", &given->frames, "SET", "Look only at these frames"},
           {"--tolerance", &given->tolerance, "N", "Accept errors up to N of 255 in a channel"},
           {"--pixel", &given->pixel, "X,Y", "In one trace: this pixel, from the top left"},
           {"--region", &given->region, "X,Y,W,H", "In one trace: all of these pixels"},
           {"--any", &given->any, "", "One pixel of the region is enough"},
           {"--color", &given->color, "RRGGBB", "The colour that they take"},
           {"--image", &given->image, "PNG", "Or a frame whose colours they take"},
           {"--texture", &given->texture, "NAME", "In one trace: this texture"},
           {"--property", &given->property, "KEY=VALUE", "What it takes, as in complete=false"},
           {"--json", &given->json, "", "Print JSON"}},
      .run = [given] { return given->bad ? bisect_two(*given) : bisect_one(*given); },
  };
}

}  // namespace glreel::cli
