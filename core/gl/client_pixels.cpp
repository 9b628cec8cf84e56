#include "core/gl/client_pixels.h"

namespace glreel::gl {
namespace {

bool check_pixel_buffer(Context& context, ObjectRef buffer, const Pointer& pointer,
                        ByteRange range) {
  const Buffer* object = context.shared().buffers.find(buffer);
  if (!object) return true;
  if (object->mapped)
    return context.error<bool>(GL_INVALID_OPERATION, "the pixel buffer is mapped");
  if (address_of(pointer) % range.element_size != 0) {
    return context.error<bool>(GL_INVALID_OPERATION,
                               "the offset is not a multiple of the type's size");
  }
  return true;
}

template <typename Byte>
std::optional<ClientPixels<Byte>> locate_pixels(
    Context& context, const format::PixelStore& store, const PixelArguments& pixels, int dimensions,
    texture::Extent extent,
    std::optional<Byte*> (*find_bytes)(Context&, const Pointer&, ByteRange)) {
  const auto client =
      texture::describe_client_image(store, pixels.format, pixels.type, dimensions, extent);
  if (!client) {
    context.error(GL_INVALID_OPERATION, "the pixel store modes put the image beyond any memory");
    return std::nullopt;
  }
  const ByteRange range{client->layout.start, extent.empty() ? 0 : client->layout.size,
                        static_cast<std::size_t>(client->type->bytes)};
  const auto bytes = find_bytes(context, pixels.pointer, range);
  if (!bytes) return std::nullopt;
  return ClientPixels<Byte>{*client, *bytes};
}

}  // namespace

bool check_pixel_format(Context& context, const PixelArguments& pixels) {
  const GLenum error = texture::check_format_and_type(pixels.format, pixels.type);
  return error == GL_NO_ERROR ||
         context.error<bool>(error,
                             "the pixel format or type is unknown, or they do not go together");
}

std::optional<const std::byte*> bytes_to_unpack(Context& context, const Pointer& pointer,
                                                ByteRange range) {
  const ObjectRef buffer = context.client().pixel_store.unpack_buffer;
  if (!check_pixel_buffer(context, buffer, pointer, range)) return std::nullopt;
  if (range.size == 0 || (!buffer && address_of(pointer) == 0)) return nullptr;
  const auto bytes = context.read(pointer, range.start, range.size, buffer);
  if (!bytes) return std::nullopt;
  return bytes->data();
}

std::optional<std::byte*> bytes_to_pack(Context& context, const Pointer& pointer, ByteRange range) {
  const ObjectRef buffer = context.client().pixel_store.pack_buffer;
  if (!check_pixel_buffer(context, buffer, pointer, range)) return std::nullopt;
  if (range.size == 0 || (!buffer && (!context.is_live() || address_of(pointer) == 0)))
    return nullptr;
  const auto bytes = context.write(pointer, range.start, range.size, buffer);
  if (!bytes) return std::nullopt;
  return bytes->data();
}

std::optional<ClientPixels<const std::byte>> pixels_to_unpack(Context& context,
                                                              const PixelArguments& pixels,
                                                              int dimensions,
                                                              texture::Extent extent) {
  return locate_pixels(context, context.client().pixel_store.unpack, pixels, dimensions, extent,
                       bytes_to_unpack);
}

std::optional<ClientPixels<std::byte>> pixels_to_pack(Context& context,
                                                      const PixelArguments& pixels, int dimensions,
                                                      texture::Extent extent) {
  return locate_pixels(context, context.client().pixel_store.pack, pixels, dimensions, extent,
                       bytes_to_pack);
}

texture::PixelTransfer current_transfer(const Context& context) {
  return {context.attributes().pixel_mode.transfer, context.state().images.pixel_maps};
}

}  // namespace glreel::gl
