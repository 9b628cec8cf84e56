#include "core/gl/occlusion_calls.h"

namespace glreel::gl {
namespace {

bool check_query_target(Context& context, GLenum target) {
  return target == GL_SAMPLES_PASSED ||
         context.error<bool>(GL_INVALID_ENUM, "no such query target");
}

}  // namespace

void gen_queries(Context& context, GLsizei count, const Outputs& names) {
  context.generate_names(context.state().queries.names, count, names);
}

// Deleting the active query ends it.
void delete_queries(Context& context, GLsizei count, const Values& names) {
  if (count < 0) return context.error(GL_INVALID_VALUE, "the number of names is negative");
  ContextState& state = context.state();
  for (std::size_t at = 0; at < names.available(count); ++at) {
    const ObjectRef query = state.queries.named(names.name(at));
    if (query && query == state.active_query) end_query(context, GL_SAMPLES_PASSED);
    state.queries.names.erase(names.name(at));
    state.queries.objects.erase(query.id);
  }
}

bool is_query(Context& context, GLuint name) {
  return static_cast<bool>(context.state().queries.named(name));
}

void begin_query(Context& context, GLenum target, GLuint name) {
  ContextState& state = context.state();
  if (!check_query_target(context, target)) return;
  if (name == 0) return context.error(GL_INVALID_OPERATION, "0 cannot name a query");
  if (state.active_query) return context.error(GL_INVALID_OPERATION, "a query is already active");
  ObjectRef query = state.queries.named(name);
  if (!query) query = state.queries.create(name, context.new_object_id());
  state.queries.find(query)->samples_passed = 0;
  context.change(state.active_query, query, dirty::fragment);
}

void end_query(Context& context, GLenum target) {
  if (!check_query_target(context, target)) return;
  if (!context.state().active_query)
    return context.error(GL_INVALID_OPERATION, "no query is active");
  context.collect_samples();
  context.change(context.state().active_query, {}, dirty::fragment);
}

void get_query(Context& context, GLenum target, GLenum name, const Outputs& out) {
  if (!check_query_target(context, target)) return;
  if (name == GL_CURRENT_QUERY) return out.set(context.state().active_query.name);
  if (name == GL_QUERY_COUNTER_BITS) return out.set(32);
  context.error(GL_INVALID_ENUM, "no such query parameter");
}

void get_query_object(Context& context, GLuint query, GLenum name, const Outputs& out) {
  const ContextState& state = context.state();
  const ObjectRef ref = state.queries.named(query);
  if (!ref) return context.error(GL_INVALID_OPERATION, "no such query");
  if (ref == state.active_query) return context.error(GL_INVALID_OPERATION, "the query is active");
  if (name == GL_QUERY_RESULT_AVAILABLE) return out.set(GL_TRUE);
  if (name == GL_QUERY_RESULT)
    return out.set(static_cast<double>(state.queries.find(ref)->samples_passed));
  context.error(GL_INVALID_ENUM, "no such query parameter");
}

}  // namespace glreel::gl
