#include "tests/format/calls.h"

#include "format/call_text.h"
#include "format/event_fields.h"
#include "format/writer.h"

namespace glreel::test {

std::string spell_out(const Call& call) {
  std::string text = call.ends_frame ? "frame end: " : "";
  format::append_call_text(text, call);
  const auto add = [&](const Value& value) {
    text.append(format::as_text(format::bytes_of(value.bits)));
    if (value.data != nullptr) text.append("&").append(format::as_text({value.data, value.size}));
  };
  for (std::size_t i = 0; i < function_info(call).parameter_count; ++i) add(call.arguments[i]);
  add(call.result);
  const auto add_field = [&]<typename T>(const char*, const T& field) {
    if constexpr (std::is_same_v<T, format::Bytes>) text += format::as_text(field);
  };
  for (const format::Event& event : call.events) {
    format::append_event_text(text, event);
    std::visit([&](const auto& each) { for_each_field(each, add_field); }, event);
  }
  return text;
}

format::Bytes RandomCalls::some_bytes() {
  if (!data_.empty() && random_() % 3 == 0) return data_[random_() % data_.size()];
  auto& bytes = data_.emplace_back(1 + random_() % (random_() % 8 == 0 ? 400 : 70));
  for (std::byte& byte : bytes) byte = static_cast<std::byte>(random_() % 5);
  return bytes;
}

Value RandomCalls::some_value(const format::Parameter& parameter) {
  const std::uint64_t bits = random_() >> random_() % 64;
  if (parameter.kind == format::Kind::scalar) {
    format::ByteReader in(format::bytes_of(bits));
    return decode_scalar(parameter.type, in);
  }
  if (random_() % 3 == 0) return {bits};
  const format::Bytes bytes = some_bytes();
  return {random_() % 2 == 0 ? bits : 0, bytes.data(), bytes.size()};
}

Call RandomCalls::next() {
  using namespace format;
  Call call = {.function = static_cast<Function>(random_() % (function_count - 1))};
  number_ += random_() % 20 == 0 ? random_() % 1000 : 0;
  call.number = CallNumber{number_++};
  call.thread = random_() % 10 == 0 ? random_() % 300 : 0;
  call.ends_frame = random_() % 25 == 0;
  call.synthetic = random_() % 50 == 0;
  call.unfinished = random_() % 50 == 0;
  const FunctionInfo& info = function_info(call);
  for (std::size_t i = 0; i < info.parameter_count; ++i)
    call.arguments[i] = some_value(info.parameters()[i]);
  if (info.has_result()) call.result = some_value(info.result());
  if (random_() % 8 != 0) return call;
  const auto number = static_cast<std::uint32_t>(random_());
  const Event choices[] = {
      ClientMemory{random_(), some_bytes()},
      BufferWrite{number, random_(), some_bytes()},
      CreateContext{ContextId{number}, ContextId{1}},
      DestroyContext{ContextId{number}},
      DescribeDrawable{DrawableId{2}, number, 7, {5, 6, 5, 0, 16, 8, 16, 4, false, true}},
      DestroyDrawable{DrawableId{number}},
      MakeCurrent{ContextId{1}, DrawableId{2}, DrawableId{number}},
      Swap{DrawableId{number}},
      Screenshot{3, number, some_bytes()},
      GlyphList{number, 2, 3, 0.5F, -1, 9, 0, some_bytes()},
      BindImage{1, 2, 3, number, some_bytes()}};
  call.events = events_.emplace_back(std::vector{choices[random_() % std::size(choices)],
                                                 choices[random_() % std::size(choices)]});
  return call;
}

std::vector<std::string> write_random_trace(const std::string& path, unsigned seed, int calls) {
  RandomCalls random(seed);
  format::Writer writer(path, {{"command", "random"}});
  std::vector<std::string> written;
  for (int i = 0; i < calls; ++i) {
    const Call call = random.next();
    writer.write(call);
    written.push_back(spell_out(call));
  }
  writer.finish();
  return written;
}

void read_all(format::Reader& reader, std::vector<std::string>& calls) {
  while (const Call* call = reader.next()) calls.push_back(spell_out(*call));
}

}  // namespace glreel::test
