#include "replay/bisect/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "format/call_text.h"
#include "format/functions.h"
#include "replay/state_report.h"
#include "replay/texture_objects.h"

namespace glreel::replay {
namespace {

bool lies_within(const Box& box, const raster::Image& picture) {
  return box.x >= 0 && box.y >= 0 && box.width <= picture.width - box.x &&
         box.height <= picture.height - box.y;
}

class RegionTest {
 public:
  RegionTest(Player& player, const RegionCondition& condition)
      : player_(player), condition_(condition) {
    if (condition.picture && !lies_within(condition.box, *condition.picture)) {
      throw std::runtime_error("the region reaches outside the picture to compare it with");
    }
  }

  static bool is_affected_by(const format::Call& call) {
    return format::function_info(call).is_draw || call.ends_frame;
  }

  bool holds() {
    if (!player_.position().ends_frame && draws_off_screen()) return false;
    const Picture picture = player_.picture();
    const Box& box = condition_.box;
    if (!picture || !lies_within(box, *picture)) return false;
    was_testable_ = true;
    for (Point at{box.x, box.y}; at.y < box.y + box.height; ++at.y) {
      for (at.x = box.x; at.x < box.x + box.width; ++at.x) {
        const raster::Texel wanted =
            condition_.picture ? pixel_at(*condition_.picture, at) : condition_.color;
        const bool matches = color_error(pixel_at(*picture, at), wanted) <= condition_.tolerance;
        if (matches == condition_.any_pixel) return matches;
      }
    }
    return !condition_.any_pixel;
  }

  void check_was_testable() const {
    if (!was_testable_) throw std::runtime_error("that place lies outside every picture");
  }

 private:
  bool draws_off_screen() {
    const auto& contexts = player_.device().state().contexts;
    const auto found = contexts.find(player_.device().current_context());
    return found != contexts.end() && found->second.images.draw_framebuffer;
  }

  Player& player_;
  const RegionCondition& condition_;
  bool was_testable_ = false;
};

class TextureTest {
 public:
  TextureTest(Player& player, const TextureCondition& condition)
      : player_(player), condition_(condition), may_change_(format::function_count) {
    player.set_rasterization(condition.property.ends_with("hash"));
    for (std::size_t at = 0; at < may_change_.size(); ++at) {
      const format::FunctionInfo& info = format::function_info(static_cast<format::Function>(at));
      const auto has = [&](std::string_view part) {
        return info.name.find(part) != info.name.npos;
      };
      may_change_[at] = info.is_draw || info.is_window_system || has("Mipmap") || has("able") ||
                        has("PopAttrib") || (has("Tex") && !has("TexCoord"));
    }
  }

  [[nodiscard]] bool is_affected_by(const format::Call& call) const {
    return call.foreign || may_change_[static_cast<std::size_t>(call.function)];
  }

  // The report hashes all the texels, so it is only made anew when the texture has changed.
  bool holds() {
    const gl::State& state = player_.device().state();
    Outline outline = outline_of(state);
    if (outline == outline_) return holds_;
    outline_ = std::move(outline);
    holds_ = false;
    const Json report = state_report(state, player_.position(), condition_.name);
    for (const Json& texture : report["textures"]) {
      for_each_difference(
          {}, texture, [&](const std::string& path, const Json&, const Json& value) {
            if (path != condition_.property && path != "parameters." + condition_.property) return;
            was_testable_ = true;
            holds_ |= value_text(value) == condition_.value;
          });
    }
    return holds_;
  }

  void check_was_testable() const {
    if (was_testable_) return;
    throw std::runtime_error(fmt::format(
        "texture {0} never has a property '{1}'; `glreel state --texture {0} --json` shows them",
        condition_.name, condition_.property));
  }

 private:
  using Outline = std::pair<std::vector<std::uint64_t>, std::vector<texture::Parameters>>;

  [[nodiscard]] Outline outline_of(const gl::State& state) const {
    Outline outline;
    auto& [numbers, parameters] = outline;
    for (const TextureEntry& entry : texture_objects(state, condition_.name)) {
      numbers.insert(numbers.end(),
                     {static_cast<std::uint64_t>(entry.id), entry.deleted, entry.resident});
      for (const auto& level : entry.object->levels) numbers.push_back(number(level.last_write));
      parameters.push_back(entry.object->parameters);
      if (!condition_.property.starts_with("bound_to")) continue;
      for (const auto& binding : entry.bindings)
        numbers.push_back(2 * binding.unit + binding.enabled);
    }
    return outline;
  }

  Player& player_;
  const TextureCondition& condition_;
  std::vector<bool> may_change_;  // By function.
  Outline outline_;
  bool holds_ = false, was_testable_ = false;
};

template <typename Test>
SearchResult scan_calls(Player& player, const Search& search, Test test) {
  SearchResult result;
  while (const format::Call* call = player.step()) {
    const Position& position = player.position();
    if (position.ends_frame && search.on_progress) search.on_progress(position);
    if (search.frames && number(position.frame) > search.frames->last()) break;
    if (search.frames && !search.frames->contains(position.frame)) continue;
    if (!test.is_affected_by(*call) || !test.holds()) continue;
    result.found = position;
    format::append_call_expression(result.call_text, *call);
    return result;
  }
  if (player.damage().empty()) test.check_was_testable();
  return result;
}

}  // namespace

SearchResult find_first_call(Player& player, const Search& search) {
  if (const auto* region = std::get_if<RegionCondition>(&search.condition)) {
    return scan_calls(player, search, RegionTest(player, *region));
  }
  return scan_calls(player, search, TextureTest(player, get<TextureCondition>(search.condition)));
}

}  // namespace glreel::replay
