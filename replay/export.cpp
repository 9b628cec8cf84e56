#include "replay/export.h"

#include <fmt/core.h>

#include "replay/names.h"
#include "replay/texture_objects.h"

namespace glreel::replay {
namespace {

void export_level(const texture::Level& level, bool has_slices, const std::string& stem,
                  PngFolder& folder) {
  const std::shared_ptr<const raster::Image> image = texture::texels_of(level);
  const texture::BaseFormat base = level.format().base;
  for (int slice = 0; slice < image->depth; ++slice) {
    const std::string name = has_slices ? fmt::format("{}-slice-{}", stem, slice) : stem;
    folder.write(name + ".png", *image, has_depth(base) ? Channels::depth : Channels::rgba, slice);
    if (has_stencil(base)) folder.write(name + "-stencil.png", *image, Channels::stencil, slice);
  }
}

}  // namespace

void export_textures(std::span<const TextureEntry> textures, const std::string& prefix,
                     PngFolder& folder) {
  std::map<GLuint, int> uses_of_name;
  for (const TextureEntry& entry : textures) {
    std::string stem = fmt::format("{}texture-{}", prefix, entry.name);
    if (const int use = ++uses_of_name[entry.name]; use > 1) stem += fmt::format(".{}", use);
    const texture::TextureKind kind = entry.object->kind;
    for_each_level(*entry.object, [&](int number, int face, const texture::Level& level) {
      std::string name = fmt::format("{}-level-{}", stem, number);
      if (kind == texture::TextureKind::cube) name += "-face" + face_text(face);
      export_level(level, kind == texture::TextureKind::d3, name, folder);
    });
  }
}

void export_framebuffer(const gl::FramebufferImages& images, const std::string& prefix,
                        PngFolder& folder) {
  const auto write = [&](const char* name, const raster::Image* image, Channels channels) {
    if (image && !image->texels.empty()) folder.write(prefix + name, *image, channels);
  };
  write("color.png", images.color.get(), Channels::rgba);
  write("depth.png", images.depth.get(), Channels::depth);
  write("stencil.png", images.stencil.get(), Channels::stencil);
}

}  // namespace glreel::replay
