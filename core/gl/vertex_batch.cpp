#include "core/gl/vertex_batch.h"

#include <algorithm>

namespace glreel::gl {
namespace {

// Bit for bit, so that the sign of a zero counts and a NaN equals itself.
bool is_same_value(const Vec4& left, const Vec4& right) {
  using Bits = std::array<std::uint64_t, 2>;
  return std::bit_cast<Bits>(left) == std::bit_cast<Bits>(right);
}

// The vertices in one primitive of a mode whose primitives share none, or else 0.
std::uint32_t separate_primitive_size(geometry::Mode mode) {
  constexpr std::array<std::uint8_t, 10> sizes{1, 2, 0, 0, 3, 0, 0, 4, 0, 0};
  return sizes[static_cast<std::size_t>(mode)];
}

}  // namespace

geometry::Attribute attribute_of(int slot, const Vec4* values, bool varies) {
  using namespace geometry::slot;
  const int size = slot == fog_coord || slot == edge_flag ? 1 : slot == normal ? 3 : 4;
  return {reinterpret_cast<const std::byte*>(values), varies ? std::uint32_t{sizeof(Vec4)} : 0,
          geometry::ComponentType::f32, static_cast<std::uint8_t>(size)};
}

geometry::Batch constant_batch(const PerSlot<Vec4>& current) {
  geometry::Batch batch;
  for (int slot = 0; slot < geometry::slot::count; ++slot) {
    batch.attributes[slot] = attribute_of(slot, &current[slot], false);
  }
  return batch;
}

Vec4& VertexBatch::add_attributes(const PerSlot<Vec4>& current) {
  for_each_slot(varying, [&](int slot) { arrays[slot].push_back(current[slot]); });
  return arrays[geometry::slot::position].emplace_back();
}

void VertexBatch::vary(int slot, const Vec4& so_far) {
  arrays[slot].assign(size(), so_far);
  varying |= 1U << slot;
}

void VertexBatch::vary_if_different(int slot, const Vec4& so_far, const Vec4& next) {
  if (!is_same_value(so_far, next)) vary(slot, so_far);
}

void VertexBatch::close(geometry::Run run) {
  run.count = size() - run.first;
  if (run.count == 0) return;
  const std::uint32_t primitive = separate_primitive_size(run.mode);
  const bool continues = primitive != 0 && !runs.empty() && runs.back().mode == run.mode &&
                         runs.back().count % primitive == 0;
  if (continues) {
    runs.back().count += run.count;
  } else {
    runs.push_back(run);
  }
}

void VertexBatch::drop(const PerSlot<Vec4>& current, std::uint32_t count) {
  const auto drop_from = [count](std::vector<Vec4>& array) {
    array.erase(array.begin(), array.begin() + count);
  };
  runs.clear();
  drop_from(arrays[geometry::slot::position]);
  for_each_slot(varying, [&](int slot) {
    drop_from(arrays[slot]);
    const auto is_current = [&](const Vec4& value) { return is_same_value(value, current[slot]); };
    if (std::ranges::all_of(arrays[slot], is_current)) {
      arrays[slot].clear();
      varying &= ~(1U << slot);
    }
  });
}

geometry::Batch VertexBatch::view(const PerSlot<Vec4>& current) const {
  geometry::Batch batch = constant_batch(current);
  for_each_slot(varying | 1U << geometry::slot::position, [&](int slot) {
    batch.attributes[slot] = attribute_of(slot, arrays[slot].data(), true);
  });
  batch.vertex_count = runs.empty() ? 0 : runs.back().first + runs.back().count;
  batch.runs = runs;
  return batch;
}

}  // namespace glreel::gl
