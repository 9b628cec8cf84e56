#include "core/raster/scene.h"

namespace glreel::raster {
namespace {

// Small enough that workers start early in a frame, and find the scene in a shared cache.
constexpr std::size_t most_binned = 16384;
constexpr std::size_t most_words = 1 << 18;
constexpr std::size_t most_programs = 2048;
constexpr std::size_t most_pixels = 1 << 22;

}  // namespace

void Scene::reset(const Target& target) {
  target_ = target;
  columns_ = tiles_across(target.width);
  const std::size_t tiles = static_cast<std::size_t>(columns_) * tiles_across(target.height);
  if (bins_.size() < tiles) bins_.resize(tiles);
  for (std::size_t i = 0; binned_ != 0; ++i) {
    binned_ -= bins_[i].size();
    bins_[i].truncate(0);
  }
  for (; state_count_ != 0; --state_count_) {
    FragmentState& state = *states_[state_count_ - 1];
    for (TextureUnit& unit : state.units) unit.texture.reset();
    state.samples_passed.reset();
  }
  programs_.clear();
  pixel_rectangles_.clear();
  pixel_count_ = 0;
  words.truncate(0);
  copy_to = {};
  writes_back = false;
}

void Scene::set_state(const FragmentState& state) {
  if (state_count_ == states_.size()) states_.push_back(std::make_unique<FragmentState>());
  *states_[state_count_++] = state;
  latest_program_.fill(-1);
}

bool Scene::full() const {
  return binned_ >= most_binned || words.size() >= most_words || pixel_count_ >= most_pixels ||
         programs_.size() >= most_programs || state_count_ >= most_programs;
}

std::uint16_t Scene::add_program(const Program& program) {
  programs_.push_back(program);
  return static_cast<std::uint16_t>(programs_.size() - 1);
}

std::uint16_t Scene::program_for(const Traits& traits) {
  int& latest = latest_program_[static_cast<int>(traits.shape)];
  if (latest < 0 || programs_[latest].traits != traits) {
    latest = add_program(make_program(state(), traits, target_, nullptr, probe));
  }
  return static_cast<std::uint16_t>(latest);
}

std::uint16_t Scene::program_for(const Traits& traits, const PixelRectangle& pixels) {
  pixel_rectangles_.push_back(std::make_unique<PixelRectangle>(pixels));
  pixel_count_ += pixels.image->texels.size();
  return add_program(make_program(state(), traits, target_, pixel_rectangles_.back().get(), probe));
}

void Scene::add(const Clear& clear) {
  const Rect area = clear.area.intersect({0, 0, target_.width, target_.height});
  if (area.empty()) return;
  Primitive primitive{.program = add_program({.clear = clear})};
  set_bounds(primitive, area);
  add(primitive);
}

}  // namespace glreel::raster
