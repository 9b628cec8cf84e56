#include "core/gl/dispatch.h"

#include "core/gl/immediate.h"
#include "core/gl/list_compiler.h"
#include "core/gl/textures.h"

namespace glreel::gl {
namespace {

bool goes_into_lists(Rule rule, const format::Value* arguments) {
  if (rule != Rule::listed_unless_proxy)
    return rule == Rule::listed || rule == Rule::listed_anywhere;
  const auto target = parse_image_target(arguments[0].as<GLenum>());
  return !target || !target->is_proxy;
}

}  // namespace

std::uint64_t dispatch(Context& context, const DispatchEntry& entry,
                       const format::Value* arguments) {
  if (entry.rule == Rule::vertex) return entry.run(context, arguments);
  if (context.compiles() && goes_into_lists(entry.rule, arguments)) {
    compile_call(context, context.call());
    if (!executes(context)) return 0;
  }
  if (entry.rule != Rule::listed_anywhere) {
    if (!check_outside_begin(context)) return 0;
    if (entry.rule != Rule::passive) draw_waiting(context);
  }
  Observer* observer = context.observer();
  if (observer == nullptr) return entry.run(context, arguments);
  observer->before_command(context.cause(), context, arguments);
  const std::uint64_t result = entry.run(context, arguments);
  observer->after_command(context.cause(), context, arguments);
  return result;
}

}  // namespace glreel::gl
