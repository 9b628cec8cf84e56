#include "format/reader.h"

#include <fmt/core.h>
#include <glreel/reader.h>

#include "format/call_codec.h"
#include "format/call_text.h"
#include "replay/api/boundary.h"

namespace glreel {
namespace {

// A parameter and its value, seen as a row of numbers.
struct Slot {
  const format::Parameter& parameter;
  const format::Value& value;

  [[nodiscard]] bool is_scalar() const { return parameter.kind == format::Kind::scalar; }
  [[nodiscard]] bool has_data() const { return !is_scalar() && value.data != nullptr; }

  [[nodiscard]] format::Type type() const {
    const bool is_address = !has_data() || parameter.kind == format::Kind::addresses;
    return !is_scalar() && is_address ? format::Type::uint64 : parameter.type;
  }

  [[nodiscard]] std::size_t count() const {
    if (!has_data()) return 1;
    const bool is_typed = parameter.kind == format::Kind::addresses ||
                          (parameter.kind == format::Kind::array && !format::is_bulk(parameter));
    return is_typed ? value.size / format::size_of(type()) : 0;
  }

  [[nodiscard]] format::Value at(std::size_t index) const {
    if (index >= count()) {
      throw Error(fmt::format("'{}' has no number {}; it has {}", parameter.name, index, count()));
    }
    if (!has_data()) return value;
    const std::size_t size = format::size_of(type());
    format::ByteReader in({value.data + index * size, size});
    return format::decode_scalar(type(), in);
  }
};

}  // namespace

struct Call::Impl {
  const format::Call* call = nullptr;
  format::FrameNumber frame{};

  // Only a caller that kept a Call while its reader moved can find none.
  [[nodiscard]] const format::Call& current() const {
    if (!call) throw Error("a call was used after its reader moved");
    return *call;
  }
  [[nodiscard]] const format::FunctionInfo& info() const { return function_info(current()); }
  // Slot 0 is the result, and the arguments follow.
  [[nodiscard]] Slot slot(std::size_t index) const {
    if (index > info().parameter_count) throw Error("a value was used after its reader moved");
    return {info().signature[index], index == 0 ? call->result : call->arguments[index - 1]};
  }
};

std::string_view Value::name() const { return call_->impl_->slot(slot_).parameter.name; }

std::string Value::text() const {
  std::string text;
  format::append_value_text(text, call_->impl_->current(), call_->impl_->slot(slot_).parameter);
  return text;
}

std::size_t Value::count() const { return call_->impl_->slot(slot_).count(); }

std::int64_t Value::integer(std::size_t index) const {
  const Slot slot = call_->impl_->slot(slot_);
  if (slot.type() == format::Type::float32 || slot.type() == format::Type::float64) {
    throw Error(fmt::format("'{}' holds floats; read it with real()", name()));
  }
  return slot.at(index).as<std::int64_t>();
}

double Value::real(std::size_t index) const {
  const Slot slot = call_->impl_->slot(slot_);
  const format::Value number = slot.at(index);
  switch (slot.type()) {
    case format::Type::float32: return number.as<float>();
    case format::Type::float64: return number.as<double>();
    case format::Type::uint64: return static_cast<double>(number.bits);
    default: return static_cast<double>(number.as<std::int64_t>());
  }
}

std::string_view Value::bytes() const {
  const Slot slot = call_->impl_->slot(slot_);
  return slot.has_data() ? format::as_text({slot.value.data, slot.value.size}) : "";
}

std::uint64_t Call::number() const { return static_cast<std::uint64_t>(impl_->current().number); }
std::uint64_t Call::frame() const { return static_cast<std::uint64_t>(impl_->frame); }
std::uint32_t Call::thread() const { return impl_->current().thread; }
std::string_view Call::function() const { return impl_->info().name; }

std::string Call::text() const {
  std::string text;
  format::append_call_expression(text, impl_->current());
  return text;
}

bool Call::ends_frame() const { return impl_->current().ends_frame; }
bool Call::is_draw() const { return impl_->info().is_draw; }
bool Call::is_supported() const { return impl_->info().is_supported; }
bool Call::is_unfinished() const { return impl_->current().unfinished; }

std::size_t Call::argument_count() const { return impl_->info().parameter_count; }

Value Call::argument(std::size_t index) const {
  if (index < argument_count()) return {*this, index + 1};
  throw Error(fmt::format("{} has no argument {}; it has {}", function(), index, argument_count()));
}

Value Call::argument(std::string_view name) const {
  for (std::size_t index = 0; index < argument_count(); ++index) {
    if (impl_->info().parameters()[index].name == name) return argument(index);
  }
  throw Error(fmt::format("{} has no argument '{}'", function(), name));
}

std::optional<Value> Call::result() const {
  if (!impl_->info().has_result() || is_unfinished()) return std::nullopt;
  return Value(*this, 0);
}

struct Reader::Impl {
  explicit Impl(const std::string& path) : reader(path) {}

  format::Reader reader;
  Call::Impl latest;
  Call call{latest};
};

Reader::Reader(const std::string& path)
    : impl_(api::guarded([&] { return std::make_unique<Impl>(path); })) {}

Reader::Reader(Reader&&) noexcept = default;
Reader& Reader::operator=(Reader&&) noexcept = default;
Reader::~Reader() = default;

std::uint64_t Reader::call_count() const { return impl_->reader.summary().calls; }
std::uint64_t Reader::frame_count() const { return impl_->reader.summary().frames; }
std::string Reader::problem() const { return impl_->reader.summary().problem; }

const Call* Reader::next() {
  impl_->latest = {};
  const format::Call* call = api::guarded([&] { return impl_->reader.next(); });
  if (!call) return nullptr;
  impl_->latest = {call, impl_->reader.frame()};
  return &impl_->call;
}

void Reader::seek_to_call(std::uint64_t call) {
  impl_->latest = {};
  api::guarded([&] { impl_->reader.seek(format::CallNumber{call}); });
}

void Reader::seek_to_frame(std::uint64_t frame) {
  impl_->latest = {};
  api::guarded([&] { impl_->reader.seek(format::FrameNumber{frame}); });
}

}  // namespace glreel
