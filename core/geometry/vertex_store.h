// One draw's shaded vertices, and those that clipping adds. A vertex is known by its number.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/geometry/pipeline.h"
#include "core/geometry/vertex_job.h"
#include "core/raster/buffer.h"

namespace glreel::geometry {

class VertexStore {
 public:
  // Appends the batch's vertices to `words`, which must outlast the draw.
  void shade(const VertexProgram& program, const Batch& batch, const raster::VertexLayout& layout,
             bool needs_secondary_color, raster::Buffer<raster::Word>& words);

  [[nodiscard]] const raster::VertexLayout& layout() const { return layout_; }
  [[nodiscard]] bool projective() const { return projective_; }
  [[nodiscard]] std::uint32_t any_outside() const { return any_outside_; }

  // Where the vertex starts among the scene's words.
  [[nodiscard]] std::uint32_t offset(std::uint32_t vertex) const {
    return first_word_ + vertex * layout_.size;
  }
  // Valid until a vertex is added.
  [[nodiscard]] raster::Word* words(std::uint32_t vertex) const {
    return words_->data() + offset(vertex);
  }

  // For the batch's own vertices.
  [[nodiscard]] std::uint32_t outcode(std::uint32_t vertex) const { return outcodes_[vertex]; }
  // Before any limit. Vertices made by clipping have the unattenuated size.
  [[nodiscard]] float point_size(std::uint32_t vertex) const;

  // Negative outside the plane, which is numbered as its outcode bit.
  [[nodiscard]] float distance(std::uint32_t vertex, int plane) const;

  // Each returns a new vertex.
  std::uint32_t copy(std::uint32_t vertex);
  std::uint32_t between(std::uint32_t from, std::uint32_t to, float share);

  // With the colours of `colored_as`.
  [[nodiscard]] WindowVertex report(std::uint32_t vertex, std::uint32_t colored_as,
                                    bool back) const;

 private:
  // Clip coordinates, then the distances to the user's planes.
  using Location = std::array<float, 4 + max_clip_planes>;

  [[nodiscard]] float located(std::uint32_t vertex, int element) const;
  [[nodiscard]] Vec3 window_position(std::uint32_t vertex) const;

  const VertexProgram* program_ = nullptr;
  raster::Buffer<raster::Word>* words_ = nullptr;
  raster::VertexLayout layout_;
  std::uint32_t first_word_ = 0, count_ = 0, any_outside_ = 0;
  bool projective_ = false;
  raster::Buffer<std::uint32_t> outcodes_;
  raster::Buffer<float> floats_;  // Behind `out_`.
  VertexOutputs out_;
  std::vector<Location> added_;
};

}  // namespace glreel::geometry
