#include "format/text/assembler.h"

#include <algorithm>
#include <map>
#include <utility>

#include "format/argument_size.h"
#include "format/call_codec.h"
#include "format/event_fields.h"
#include "format/functions.h"
#include "format/text/value_parser.h"
#include "format/text/words.h"
#include "format/writer.h"

namespace glreel::format::text {
namespace {

constexpr std::size_t max_declared_name = 255, max_declarations = 16384;
constexpr std::size_t max_property_count = 1024, max_property_size = std::size_t{16} << 20;

constexpr auto blank_events = []<std::size_t... tag>(std::index_sequence<tag...>) {
  return std::array{Event(std::in_place_index<tag>)...};
}(std::make_index_sequence<std::variant_size_v<Event>>());

// Of an event's field.
template <typename T>
constexpr std::uint64_t largest_value() {
  return std::is_same_v<T, bool> ? 1 : UINT64_MAX >> (64 - 8 * sizeof(T));
}

struct Declaration {
  std::deque<std::string> names;
  std::vector<Parameter> signature;
  FunctionInfo info;
};

class Assembler {
 public:
  Assembler(const std::string& text_path, const std::string& output,
            const std::function<void(std::uint64_t)>& on_frame)
      : in_(text_path), values_(in_, text_path), writer_(output), on_frame_(on_frame) {}

  Assembly run() {
    while (in_.next_line()) {
      parse_line();
      if (!in_.at_end()) in_.fail_expecting("the end of the line");
    }
    write_call();
    if (assembly_.calls == 0) in_.fail("the text has no calls");
    write_properties();
    writer_.finish();
    return assembly_;
  }

 private:
  void parse_line() {
    if (in_.take_word("property")) return parse_property();
    if (in_.take_word("declare")) return parse_declaration();
    const std::size_t start = in_.position();
    const auto* event = std::ranges::find(event_names, in_.word());
    if (event != std::end(event_names)) {
      if (!call_) in_.fail_at(start, "an event belongs under a call");
      if (events_.size() == max_events) in_.fail_at(start, "the call has too many events");
      return parse_event(events_.emplace_back(blank_events[event - event_names]));
    }
    in_.go_back(start);
    write_call();
    parse_call(call_.emplace());
  }

  // A call waits for the events under it.
  void write_call() {
    if (!call_) return;
    write_properties();
    call_->events = events_;
    writer_.write(*call_);
    ++assembly_.calls;
    if (call_->ends_frame) ++assembly_.frames;
    if (call_->ends_frame && on_frame_) on_frame_(assembly_.frames);
    call_.reset();
    events_.clear();
    values_.release_data();
  }

  void write_properties() { writer_.add_properties(std::exchange(properties_, {})); }

  void parse_property() {
    in_.expect('(');
    auto& [key, value] = properties_.emplace_back(in_.quoted(), "");
    in_.expect(',');
    value = in_.quoted();
    property_size_ += key.size() + value.size();
    if (++property_count_ > max_property_count || property_size_ > max_property_size)
      in_.fail_at(0, "a trace may have 1024 properties, of 16 MiB together");
    in_.expect(')');
  }

  std::size_t parse_choice(std::span<const std::string_view> words, std::string_view what) {
    for (std::size_t i = 0; i < words.size(); ++i) {
      if (in_.take_word(words[i])) return i;
    }
    in_.fail_expecting(what);
  }

  void parse_type(Parameter& parameter) {
    in_.expect(':');
    parameter.kind = static_cast<Kind>(parse_choice(kind_words, "a kind, such as scalar or array"));
    parameter.type = static_cast<Type>(parse_choice(type_words, "a type, such as int32 or none"));
    parameter.is_output = in_.take_word("output");
  }

  std::string parse_declared_name() {
    const std::size_t start = in_.position();
    std::string name = in_.quoted();
    if (name.size() > max_declared_name) in_.fail_at(start, "a name may have 255 bytes");
    return name;
  }

  void parse_declaration() {
    write_call();  // It may be of the function that is about to change.
    if (declarations_.size() == max_declarations) in_.fail("there are too many declarations");
    auto& [name, function] =
        *declarations_.insert_or_assign(parse_declared_name(), Declaration()).first;
    function.signature.resize(1);
    in_.expect('(');
    while (!in_.take(')')) {
      if (function.signature.size() > max_arguments) in_.fail("a function may have 24 parameters");
      if (function.signature.size() > 1) in_.expect(',');
      parse_type(function.signature.emplace_back(
          Parameter{.name = function.names.emplace_back(parse_declared_name())}));
    }
    parse_type(function.signature[0]);
    function.info = {.name = name,
                     .signature = function.signature.data(),
                     .parameter_count = static_cast<std::uint8_t>(function.signature.size() - 1),
                     .canonical = Function::unknown,
                     .is_draw = in_.take_word("draw"),
                     .is_window_system = in_.take_word("window_system")};
  }

  // The name before a value, if there is one.
  std::string_view parse_label() {
    const std::size_t start = in_.position();
    const std::string_view label = in_.word();
    if (!label.empty() && in_.take('=')) return label;
    in_.go_back(start);
    return {};
  }

  // Moves to the value of a parameter or a field, and returns the name that the text gives it.
  std::string_view start_value(std::string_view name, bool is_first) {
    if (in_.sees(')')) in_.fail("the value of " + cited(name) + " is missing");
    if (!is_first) in_.expect(',');
    label_position_ = in_.position();
    return parse_label();
  }

  [[noreturn]] void fail_order(std::string_view name, std::string_view label) const {
    in_.fail_at(label_position_, "expected " + cited(name) + " here, but found " + cited(label));
  }

  void end_values(std::string_view name, std::size_t count) {
    if (in_.sees(','))
      in_.fail("there are too many values: " + cited(name) + " takes " + std::to_string(count));
    in_.expect(')');
  }

  void parse_event(Event& event) {
    in_.expect('(');
    std::size_t count = 0;
    const auto parse_field = [&]<typename T>(std::string_view name, T& field) {
      const std::string_view label = start_value(name, count++ == 0);
      if (!label.empty() && label != name) fail_order(name, label);
      if constexpr (std::is_same_v<T, Bytes>) {
        field = parse_event_data();
      } else if constexpr (std::is_same_v<T, float>) {
        field = values_.parse({.type = Type::float32}).as<float>();
      } else {
        field = static_cast<T>(values_.parse_unsigned(largest_value<T>()));
      }
    };
    std::visit([&](auto& alternative) { for_each_field(alternative, parse_field); }, event);
    end_values(event_names[event.index()], count);
    assembly_.has_context |= std::holds_alternative<MakeCurrent>(event);
  }

  Bytes parse_event_data() {
    const std::size_t start = in_.position();
    const Value value = values_.parse({.name = "data", .kind = Kind::image});
    if (value.bits != 0)
      in_.fail_at(start, R"(expected bytes("...") or blob("FILE"), with no skip)");
    return {value.data, value.size};
  }

  // A call without numbers follows the one before it, in the same thread.
  void parse_numbers(Call& call) {
    const bool is_numbered = !in_.at_end() && in_.rest()[0] >= '0' && in_.rest()[0] <= '9';
    if (is_numbered) call.number = CallNumber{values_.parse_unsigned(max_call_number)};
    if (is_numbered) thread_ = 0;
    if (in_.take('@')) thread_ = values_.parse_unsigned(UINT32_MAX);
    call.thread = thread_;
  }

  void parse_function(Call& call) {
    const std::size_t start = in_.position();
    if (in_.sees('"')) {
      const auto declared = declarations_.find(in_.quoted());
      if (declared == declarations_.end())
        in_.fail_at(start, "a function in quotes needs a `declare` line before it");
      call.function = Function::unknown;
      call.foreign = &declared->second.info;
      return;
    }
    const std::string_view name = in_.word();
    if (name.empty()) in_.fail_expecting("a call, such as glEnable(cap = GL_BLEND)");
    const std::optional<Function> function = find_function(name);
    if (!function) in_.fail_at(start, "there is no function or event " + cited(name));
    call.function = *function;
  }

  // Names serve the reader, and apitrace has other ones. But one in the wrong place is a mistake.
  void parse_arguments(Call& call) {
    const std::span parameters = function_info(call).parameters();
    std::array<std::optional<std::size_t>, max_arguments> lists;
    in_.expect('(');
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const std::string_view label = start_value(parameters[i].name, i == 0);
      if (!label.empty() && label != parameters[i].name &&
          std::ranges::count(parameters, label, &Parameter::name) != 0)
        fail_order(parameters[i].name, label);
      if (in_.sees('{') || in_.sees('&')) lists[i] = in_.position();
      call.arguments[i] = values_.parse(parameters[i]);
    }
    end_values(function_info(call).name, parameters.size());
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (const auto list = lists[i];
          list && call.arguments[i].size < byte_count(call, parameters[i])) {
        in_.fail_at(*list, cited(parameters[i].name) + " needs " +
                               std::to_string(element_count(call, parameters[i]).value_or(0)) +
                               " values");
      }
    }
  }

  static void parse_marks(std::string_view comments, Call& call) {
    while (comments.starts_with("//")) {
      const std::size_t end =
          std::min({comments.find("//", 2), comments.find('#'), comments.size()});
      std::string_view mark = comments.substr(2, end - 2);
      while (!mark.empty() && !is_word_letter(mark.front())) mark.remove_prefix(1);
      while (!mark.empty() && !is_word_letter(mark.back())) mark.remove_suffix(1);
      call.synthetic |= mark == fake_mark;
      call.unfinished |= mark == unfinished_mark;
      call.ends_frame |= mark == frame_mark;
      comments.remove_prefix(end);
    }
  }

  void parse_call(Call& call) {
    parse_numbers(call);
    parse_function(call);
    parse_arguments(call);
    const FunctionInfo& info = function_info(call);
    if (in_.sees('=') && !info.has_result()) in_.fail(cited(info.name) + " has no result");
    if (in_.take('=')) call.result = values_.parse(info.result());
    in_.take(';');
    parse_marks(in_.rest(), call);
  }

  Scanner in_;
  ValueParser values_;
  Writer writer_;
  const std::function<void(std::uint64_t)>& on_frame_;
  Assembly assembly_;

  Properties properties_;
  std::size_t property_count_ = 0, property_size_ = 0;
  std::map<std::string, Declaration> declarations_;
  std::optional<Call> call_;
  std::vector<Event> events_;
  std::uint32_t thread_ = 0;
  std::size_t label_position_ = 0;
};

}  // namespace

Assembly assemble(const std::string& text_path, const std::string& output,
                  const std::function<void(std::uint64_t)>& on_frame) {
  return Assembler(text_path, output, on_frame).run();
}

}  // namespace glreel::format::text
