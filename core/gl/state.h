// All GL state as one value. A copy is cheap and independent, since images, buffer stores and
// display lists are shared until they change. `type_of<State>()` describes every part of it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/gl/attributes.h"
#include "core/gl/display_list.h"
#include "core/texture/residency.h"

namespace glreel::gl {

using Bytes = std::vector<std::byte>;

struct Buffer {
  GLREEL_STATE;
  GLREEL_FIELD(Shared<Bytes>, store) = Shared<Bytes>(Bytes{});
  GLREEL_FIELD(GLenum, usage, GL_BUFFER_USAGE, As::enumerant) = GL_STATIC_DRAW;
  GLREEL_FIELD(GLenum, access, GL_BUFFER_ACCESS, As::enumerant) = GL_READ_WRITE;
  GLREEL_FIELD(bool, mapped, GL_BUFFER_MAPPED) = false;
};

struct Query {
  GLREEL_STATE;
  GLREEL_FIELD(std::uint64_t, samples_passed) = 0;
};

using DisplayLists = std::map<GLuint, Shared<DisplayList>>;  // An empty list has no value.

// The objects that contexts share.
struct ShareGroup {
  GLREEL_STATE;
  GLREEL_FIELD(ObjectTable<TextureObject>, textures);
  GLREEL_FIELD(ObjectTable<Buffer>, buffers);
  GLREEL_FIELD(ObjectTable<Framebuffer>, framebuffers);
  GLREEL_FIELD(ObjectTable<Renderbuffer>, renderbuffers);
  GLREEL_FIELD(DisplayLists, lists);
};

using MatrixStack = std::vector<Matrix>;  // The last is the current one.

struct TextureMatrices {
  GLREEL_STATE;
  GLREEL_FIELD(MatrixStack, stack) = {identity_matrix};
};

struct Matrices {
  GLREEL_STATE;
  GLREEL_FIELD(MatrixStack, modelview) = {identity_matrix};
  GLREEL_FIELD(MatrixStack, projection) = {identity_matrix};
  GLREEL_FIELD(PerUnit<TextureMatrices>, texture);
};

// Primitives between glBegin and glEnd wait here until some state changes. In a state that
// Device::state returns, only an open one is left.
struct Immediate {
  GLREEL_STATE;
  GLREEL_FIELD(bool, inside_begin) = false;
  GLREEL_FIELD(geometry::Run, open_run);
  GLREEL_FIELD(VertexBatch, batch);
  GLREEL_FIELD(std::vector<geometry::MaterialChange>, material_changes);
};

// A map of one dimension has a v order of 1. Without points it has its initial value.
struct EvaluatorMap {
  GLREEL_STATE;
  GLREEL_FIELD(Two<GLint>, order) = {1, 1};
  GLREEL_FIELD(Four<float>, domain) = {0, 1, 0, 1};
  GLREEL_FIELD(std::vector<Vec4>, points);  // With v running fastest.
};

struct OpenList {
  GLREEL_STATE;
  GLREEL_FIELD(GLuint, name, GL_LIST_INDEX) = 0;
  GLREEL_FIELD(GLenum, mode, GL_LIST_MODE, As::enumerant) = 0;
  GLREEL_FIELD(Shared<DisplayList>, contents);
};

// Records gather here, and reach the program's buffer when the mode is left.
struct Selection {
  GLREEL_STATE;
  GLREEL_FIELD(std::optional<std::uint64_t>, address);
  GLREEL_FIELD(GLsizei, capacity, GL_SELECTION_BUFFER_SIZE) = 0;
  GLREEL_FIELD(std::vector<GLuint>, records);
  GLREEL_FIELD(bool, overflowed) = false;
  GLREEL_FIELD(GLint, hits) = 0;
  GLREEL_FIELD(std::vector<GLuint>, names);
  GLREEL_FIELD(std::optional<Two<float>>,
               hit_depths);  // The least and greatest since the names last changed.
};

struct Feedback {
  GLREEL_STATE;
  GLREEL_FIELD(std::optional<std::uint64_t>, address);
  GLREEL_FIELD(GLsizei, capacity, GL_FEEDBACK_BUFFER_SIZE) = 0;
  GLREEL_FIELD(GLenum, type, GL_FEEDBACK_BUFFER_TYPE, As::enumerant) = GL_2D;
  GLREEL_FIELD(std::vector<float>, records);
  GLREEL_FIELD(bool, overflowed) = false;
};

struct SavedAttributes {
  GLREEL_STATE;
  GLREEL_FIELD(GLbitfield, mask, 0, As::mask) = 0;
  GLREEL_FIELD(Attributes, attributes);
  GLREEL_FIELD(SavedImageState, images);
};

struct SavedClientAttributes {
  GLREEL_STATE;
  GLREEL_FIELD(GLbitfield, mask, 0, As::mask) = 0;
  GLREEL_FIELD(ClientAttributes, attributes);
};

struct ContextState {
  GLREEL_STATE;
  GLREEL_FIELD(format::ContextId, share_group) = {};  // Named after its first context.
  GLREEL_FIELD(bool, has_had_drawable) = false;
  GLREEL_FIELD(bool, destroyed) = false;  // It goes when it is no longer current.
  GLREEL_FIELD(GLenum, error, 0, As::enumerant) = GL_NO_ERROR;
  GLREEL_FIELD(Attributes, attributes);
  GLREEL_FIELD(ClientAttributes, client);
  GLREEL_FIELD(std::vector<SavedAttributes>, attribute_stack);
  GLREEL_FIELD(std::vector<SavedClientAttributes>, client_attribute_stack);
  GLREEL_FIELD(Matrices, matrices);
  GLREEL_FIELD(ImageState, images);
  GLREEL_FIELD(Immediate, immediate);
  GLREEL_FIELD(OpenList, open_list);
  GLREEL_FIELD(PerMap<EvaluatorMap>, maps1);
  GLREEL_FIELD(PerMap<EvaluatorMap>, maps2);
  GLREEL_FIELD(GLenum, render_mode, GL_RENDER_MODE, As::enumerant) = GL_RENDER;
  GLREEL_FIELD(Selection, selection);
  GLREEL_FIELD(Feedback, feedback);
  GLREEL_FIELD(ObjectTable<Query>, queries);
  GLREEL_FIELD(ObjectRef, active_query);
};

// A window or a pbuffer. A buffer that its format lacks is empty. Without alpha bits, the stored
// alpha is 1.
struct Drawable {
  GLREEL_STATE;
  GLREEL_FIELD(int, width) = 0;
  GLREEL_FIELD(int, height) = 0;
  GLREEL_FIELD(format::DrawableFormat, format);
  GLREEL_FIELD(bool, destroyed) = false;  // It goes when it is no longer current.
  GLREEL_FIELD(Shared<raster::Image>, front);
  GLREEL_FIELD(Shared<raster::Image>, back);
  GLREEL_FIELD(Shared<raster::Image>, depth_stencil);
  GLREEL_FIELD(Shared<std::vector<Vec4>>,
               accum);  // Empty, meaning all zero, until it is first used.
};

struct ThreadState {
  GLREEL_STATE;
  GLREEL_FIELD(format::ContextId, context) = {};
  GLREEL_FIELD(format::DrawableId, draw) = {};
  GLREEL_FIELD(format::DrawableId, read) = {};
};

struct State {
  template <typename T>
  using ByContext = std::map<format::ContextId, T>;
  using Drawables = std::map<format::DrawableId, Drawable>;
  using Threads = std::map<std::uint32_t, ThreadState>;

  GLREEL_STATE;
  GLREEL_FIELD(ByContext<ContextState>, contexts);
  GLREEL_FIELD(ByContext<ShareGroup>, share_groups);
  GLREEL_FIELD(Drawables, drawables);
  GLREEL_FIELD(Threads, threads);                // Those that have a current context.
  GLREEL_FIELD(std::uint32_t, last_thread) = 0;  // That made the latest call.
  GLREEL_FIELD(std::uint32_t, objects_created) = 0;
  GLREEL_FIELD(texture::TextureMemory, texture_memory);
};

}  // namespace glreel::gl

extern template const glreel::Type& glreel::type_of<glreel::gl::State>();
extern template const glreel::Type& glreel::type_of<glreel::gl::ContextState>();
extern template const glreel::Type& glreel::type_of<glreel::gl::Attributes>();
extern template const glreel::Type& glreel::type_of<glreel::gl::ClientAttributes>();
