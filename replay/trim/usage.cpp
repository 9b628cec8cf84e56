#include "replay/trim/usage.h"

#include <algorithm>

#include "core/gl/list_names.h"
#include "core/gl/references.h"
#include "core/gl/textures.h"
#include "format/argument_size.h"
#include "format/functions.h"

namespace glreel::replay::trimming {
namespace {

using format::Function;
using format::ObjectKind;

std::optional<gl::TextureKind> kind_reached_by(GLenum target) {
  const auto image = gl::parse_image_target(target);
  if (!image) return gl::kind_of_target(target);
  return image->is_proxy ? std::nullopt : std::optional(image->kind);
}

// These take a texture target first, and leave the texture that is bound there alone.
bool passes_binding_by(Function function) {
  return function == Function::glBindTexture || function == Function::glEnable ||
         function == Function::glDisable || function == Function::glIsEnabled;
}

bool only_frees_names(const format::FunctionInfo& function) {
  return function.name.starts_with("glDelete") || function.canonical == Function::glNewList;
}

template <typename T>
void keep_references(const T& holder, std::set<gl::ObjectId>& kept) {
  std::vector<gl::ObjectId> found;
  gl::find_references(type_of<T>(), &holder, found);
  kept.insert(found.begin(), found.end());
}

template <typename T, typename IsKept>
void keep_only(gl::ObjectTable<T>& table, IsKept is_kept) {
  std::erase_if(table.names, [&](const auto& each) { return !is_kept({each.first, each.second}); });
  std::erase_if(table.objects, [&](const auto& each) { return !is_kept({0, each.first}); });
  std::erase_if(table.deleted, [&](gl::ObjectRef ref) { return !is_kept(ref); });
}

}  // namespace

Usage::Usage(gl::Device& device) : device_(device) { device_.set_observer(this); }

Usage::~Usage() { device_.set_observer(nullptr); }

void Usage::note(const format::Call& call) {
  threads_.insert(call.thread);
  for (const format::Event& event : call.events) note_event(event);
}

void Usage::note_event(const format::Event& event) {
  std::visit(
      [this](const auto& each) {
        if constexpr (requires { each.context; }) contexts_.insert(each.context);
        if constexpr (requires { each.shares_with; }) contexts_.insert(each.shares_with);
        if constexpr (requires { each.drawable; }) drawables_.insert(each.drawable);
        if constexpr (requires { each.draw; }) drawables_.insert({each.draw, each.read});
      },
      event);
  const auto* written = std::get_if<format::BufferWrite>(&event);
  const auto* image = std::get_if<format::BindImage>(&event);
  if ((!written && !image) || device_.current_context() == format::ContextId::none) return;
  const gl::State& state = device_.state();
  const gl::ContextState& context = state.contexts.at(device_.current_context());
  if (written) {
    objects_.insert(state.share_groups.at(context.share_group).buffers.named(written->buffer).id);
  } else if (const auto kind = kind_reached_by(image->target)) {
    const gl::TextureGroup& group = context.attributes.texture;
    note_bound(group.units[group.active_texture - GL_TEXTURE0], *kind);
  }
}

void Usage::note_bound(const gl::TextureUnit& unit, gl::TextureKind kind) {
  if (const gl::ObjectRef bound = unit.bound(kind)) {
    objects_.insert(bound.id);
  } else {
    default_textures_.emplace(device_.current_context(), kind);
  }
}

void Usage::draw(const gl::Cause& /*cause*/, const gl::Context& context, const gl::Draw& draw) {
  if (draw.kind == gl::DrawKind::clear) return;
  for (const gl::TextureUnit& unit : context.attributes().texture.units) {
    if (const auto kind = unit.enabled_kind()) note_bound(unit, *kind);
  }
}

void Usage::note_name(const gl::Context& context, ObjectKind kind, GLuint name) {
  const gl::ShareGroup& shared = context.shared();
  gl::ObjectRef object;
  switch (kind) {
    case ObjectKind::texture: object = shared.textures.named(name); break;
    case ObjectKind::buffer: object = shared.buffers.named(name); break;
    case ObjectKind::framebuffer: object = shared.framebuffers.named(name); break;
    case ObjectKind::renderbuffer: object = shared.renderbuffers.named(name); break;
    case ObjectKind::query: object = context.state().queries.named(name); break;
    case ObjectKind::list:
      if (const auto list = shared.lists.find(name); list != shared.lists.end() && list->second)
        lists_.insert(&*list->second);
      return;
    default: return;
  }
  if (object) {
    objects_.insert(object.id);
  } else {
    bare_names_.emplace(kind, name);
  }
}

void Usage::note_names(const gl::Context& context, const format::Parameter& parameter,
                       const format::Value& value) {
  if (parameter.object == ObjectKind::none) return;
  if (parameter.kind == format::Kind::scalar)
    return note_name(context, parameter.object, value.as<GLuint>());
  for (std::size_t at = 0; value.data && at < value.size / sizeof(GLuint); ++at)
    note_name(context, parameter.object, gl::load_unaligned<GLuint>(value.data, at));
}

// Of a glCallLists.
void Usage::note_listed_names(const gl::Context& context, const format::Value* arguments) {
  const auto type = arguments[1].as<GLenum>();
  const std::size_t size = format::type_size(type);
  if (size == 0 || arguments[2].data == nullptr) return;
  const GLuint base = context.attributes().list.base;
  for (format::Bytes rest(arguments[2].data, arguments[2].size); rest.size() >= size;
       rest = rest.subspan(size)) {
    note_name(context, ObjectKind::list, base + gl::list_offset(type, rest.first(size)));
  }
}

void Usage::before_command(const gl::Cause& cause, const gl::Context& context,
                           const format::Value* arguments) {
  const format::FunctionInfo& function = format::function_info(cause.function);
  const auto parameters = function.parameters();
  if (parameters.empty() || only_frees_names(function)) return;
  if (function.canonical == Function::glCallLists) return note_listed_names(context, arguments);
  for (std::size_t at = 0; at < parameters.size(); ++at)
    note_names(context, parameters[at], arguments[at]);

  const auto& units = context.attributes().texture.units;
  const auto first = arguments[0].as<GLenum>();
  if (function.canonical == Function::glPushAttrib && (first & GL_TEXTURE_BIT) != 0) {
    for (const gl::TextureUnit& unit : units) {
      for (const gl::TextureKind kind : gl::kinds_by_precedence) note_bound(unit, kind);
    }
  } else if (parameters[0].type == format::Type::enumerant &&
             !passes_binding_by(function.canonical)) {
    if (const auto kind = kind_reached_by(first)) note_bound(units[context.active_unit()], *kind);
  }
}

void Usage::drop_unused_contexts(gl::State& state) const {
  std::set contexts = contexts_;
  std::set drawables = drawables_;
  // What was destroyed while current lives only as long as its thread holds it.
  std::erase_if(state.threads, [&](const auto& each) {
    const auto& [context, draw, read] = each.second;
    return !threads_.contains(each.first) && !contexts_.contains(context) &&
           !drawables_.contains(draw) && !drawables_.contains(read);
  });
  for (const auto& [thread, current] : state.threads) {
    contexts.insert(current.context);
    drawables.insert({current.draw, current.read});
  }
  std::erase_if(state.contexts, [&](const auto& each) { return !contexts.contains(each.first); });
  std::erase_if(state.drawables, [&](const auto& each) { return !drawables.contains(each.first); });
  std::erase_if(state.share_groups, [&](const auto& group) {
    return std::ranges::none_of(state.contexts, [&](const auto& context) {
      return context.second.share_group == group.first;
    });
  });
}

void Usage::drop_unused_textures(format::ContextId id, gl::ContextState& context) const {
  const auto unbind = [this](gl::Attributes& attributes) {
    for (gl::TextureUnit& unit : attributes.texture.units) {
      for (const gl::TextureKind kind : gl::kinds_by_precedence) {
        if (!objects_.contains(unit.bound(kind).id)) unit.bound(kind) = {};
      }
    }
  };
  unbind(context.attributes);
  for (gl::SavedAttributes& saved : context.attribute_stack) {
    if ((saved.mask & GL_TEXTURE_BIT) == 0) unbind(saved.attributes);
  }
  for (gl::TextureObject& object : context.images.default_textures) {
    if (!default_textures_.contains({id, object.kind})) object.levels.clear();
  }
}

void Usage::drop_unused(gl::State& state) const {
  drop_unused_contexts(state);
  std::set kept = objects_;
  for (auto& [id, context] : state.contexts) {
    drop_unused_textures(id, context);
    keep_references(context, kept);
  }
  const auto is_kept = [&](ObjectKind kind) {
    return [&, kind](gl::ObjectRef ref) {
      return ref ? kept.contains(ref.id) : bare_names_.contains({kind, ref.name});
    };
  };
  for (auto& [id, context] : state.contexts) keep_only(context.queries, is_kept(ObjectKind::query));
  for (auto& [id, shared] : state.share_groups) {
    keep_only(shared.framebuffers, is_kept(ObjectKind::framebuffer));
    keep_references(shared.framebuffers.objects, kept);
    keep_only(shared.textures, is_kept(ObjectKind::texture));
    keep_only(shared.buffers, is_kept(ObjectKind::buffer));
    keep_only(shared.renderbuffers, is_kept(ObjectKind::renderbuffer));
    std::erase_if(shared.lists, [this](const auto& list) {
      return !list.second || !lists_.contains(&*list.second);
    });
  }
}

}  // namespace glreel::replay::trimming
