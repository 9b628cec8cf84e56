#include "core/raster/renderer.h"

#include <sched.h>

#include <algorithm>

#include "core/raster/probe.h"
#include "core/raster/scene.h"
#include "core/raster/workers.h"

namespace glreel::raster {
namespace {

// How far the submitter may run ahead of the workers before it joins them.
constexpr std::size_t most_scenes_waiting = 2;
// More threads than this only wait for the submitter.
constexpr unsigned most_default_threads = 16;

unsigned usable_processors() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return most_default_threads;
  return std::min<unsigned>(CPU_COUNT(&allowed), most_default_threads);
}

}  // namespace

struct Renderer::Internals {
  explicit Internals(unsigned threads) : workers(threads - 1) {}

  // Hands the current scene to the workers, unless it has nothing for them, and starts another.
  void submit() {
    std::vector<std::uint32_t> chosen;
    for (std::uint32_t i = 0; i < unwritten.size(); ++i) {
      const bool changes = scene->bin(i).size() != 0 || scene->copy_to.texels;
      if (changes || (scene->writes_back && unwritten[i])) chosen.push_back(i);
      unwritten[i] = (unwritten[i] || changes) && !scene->writes_back;
    }
    if (!chosen.empty()) {
      workers.submit(std::move(scene), tiles, std::move(chosen));
      workers.help_until(most_scenes_waiting);
      reclaim();
      if (spare.empty()) spare.push_back(std::make_unique<Scene>());
      scene = std::move(spare.back());
      spare.pop_back();
    }
    scene->reset(target);
  }

  void reclaim() {
    while (std::unique_ptr<Scene> drawn = workers.take_drawn()) {
      drawn->reset(target);
      spare.push_back(std::move(drawn));
    }
  }

  Scene& scene_with_room() {
    if (scene->full() || probe) submit();
    scene->probe = probe;
    if (probe) scene->probed_draw = probe->draw;
    finished = false;
    return *scene;
  }

  Target target;
  FragmentState state;
  Probe* probe = nullptr;
  bool state_changed = false;
  bool finished = true;
  Surface copy_destination;     // What the tiles' colour copies are meant for.
  std::vector<Tile> tiles;      // May be more than the target has.
  std::vector<bool> unwritten;  // For each of the target's tiles: its images are out of date.
  std::unique_ptr<Scene> scene = std::make_unique<Scene>();
  std::vector<std::unique_ptr<Scene>> spare;
  Workers workers;  // Last, so that its threads stop before the rest goes.
};

Renderer::Renderer(unsigned threads)
    : internals_(std::make_unique<Internals>(threads != 0 ? threads : usable_processors())) {}

Renderer::~Renderer() = default;

const Target& Renderer::target() const { return internals_->target; }

void Renderer::set_target(const Target& target) {
  Internals& self = *internals_;
  if (target == self.target) return;
  finish();
  self.target = target;
  self.scene->reset(target);
  const int columns = tiles_across(target.width);
  const int count = columns * tiles_across(target.height);
  self.unwritten.assign(count, false);
  if (self.tiles.size() < self.unwritten.size()) self.tiles.resize(count);
  for (int i = 0; i < count; ++i) {
    const int x = i % columns * tile_size, y = i / columns * tile_size;
    self.tiles[i].attach(target, {x, y, x + tile_size, y + tile_size});
  }
}

void Renderer::set_state(const FragmentState& state) {
  internals_->state = state;
  internals_->state_changed = true;
}

Scene& Renderer::begin_draw() {
  Internals& self = *internals_;
  Scene& scene = self.scene_with_room();
  if (self.state_changed || !scene.has_state()) scene.set_state(self.state);
  self.state_changed = false;
  return scene;
}

void Renderer::clear(const Clear& clear) { internals_->scene_with_room().add(clear); }

void Renderer::queue_copy(Surface from, Surface to) {
  Internals& self = *internals_;
  const Target& target = self.target;
  if (from == to) return;
  if (from != target.colors[0] || to == target.colors[1]) {
    finish();
    for (std::size_t y = 0; y < static_cast<std::size_t>(target.height); ++y) {
      std::copy_n(from.texels + y * from.stride, target.width, to.texels + y * to.stride);
    }
    return;
  }
  if (self.copy_destination.texels && self.copy_destination != to) finish();
  self.copy_destination = to;
  self.scene->copy_to = to;
  self.finished = false;
  self.submit();
}

void Renderer::finish() {
  Internals& self = *internals_;
  if (self.finished) return;
  self.scene->writes_back = true;
  self.submit();
  self.workers.finish();
  self.reclaim();
  self.copy_destination = {};
  self.finished = true;
}

void Renderer::set_probe(Probe* probe) {
  finish();
  internals_->probe = probe;
}

double Renderer::fragment_seconds() const { return internals_->workers.busy_seconds(); }

}  // namespace glreel::raster
