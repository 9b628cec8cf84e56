#include "core/gl/snapshot.h"

#include <xxhash.h>

#include <cstring>
#include <stdexcept>
#include <string>
#include <unordered_map>

#include "core/gl/state.h"
#include "format/api.h"

namespace glreel::gl {
namespace {

void spell_type(const Type& type, std::string& text) {
  text += std::to_string(static_cast<int>(type.shape)) + ":" + std::to_string(type.size) + "(";
  if (type.element != nullptr) spell_type(*type.element, text);
  for (const Field& field : type.fields) spell_type(*field.type, text += field.name);
  text += ")";
}

// Display lists hold the API table's numbers for functions.
std::uint64_t description_fingerprint() {
  std::string text;
  spell_type(type_of<State>(), text);
  return XXH3_64bits_withSeed(text.data(), text.size(), format::api_fingerprint());
}

// Numbers and arrays of them have no padding, so their bytes are stored as they lie.
bool is_flat(const Type& type) {
  return type.is_scalar() || (type.shape == Shape::array && is_flat(*type.element));
}

// A shared value is stored as a number: 0 for none, or else its place among the distinct ones,
// counted from 1. Its contents, or the sink's key for them, follow the first time only.
class StateWriter {
 public:
  explicit StateWriter(SharedValueSink* sink = nullptr) : sink_(sink) {}

  void number(std::uint64_t value) { raw(&value, sizeof value); }

  void write(const Type& type, const void* value) {
    if (is_flat(type)) return raw(value, type.size);
    switch (type.shape) {
      case Shape::record:
        for (const Field& field : type.fields) write(*field.type, field.in(value));
        return;
      case Shape::map: return write_map(type, value);
      case Shape::shared: return write_shared(type, value);
      default:
        number(type.count(value));
        return write_elements(*type.element, type.data(value), type.count(value));
    }
  }

  Bytes& bytes() { return bytes_; }

 private:
  void raw(const void* data, std::size_t size) {
    const auto* first = static_cast<const std::byte*>(data);
    bytes_.insert(bytes_.end(), first, first + size);
  }

  void write_elements(const Type& type, const void* data, std::size_t count) {
    if (is_flat(type)) return raw(data, count * type.size);
    for (std::size_t at = 0; at < count; ++at)
      write(type, static_cast<const std::byte*>(data) + at * type.size);
  }

  void write_map(const Type& type, const void* value) {
    const std::vector<MapEntry> entries = type.entries(value);
    number(entries.size());
    for (const MapEntry& entry : entries) {
      number(entry.key);
      write(*type.element, entry.value);
    }
  }

  void write_shared(const Type& type, const void* value) {
    if (type.count(value) == 0) return number(0);
    const auto [place, is_new] = shared_.try_emplace(type.data(value), shared_.size() + 1);
    number(place->second);
    if (!is_new) return;
    if (sink_ == nullptr) return write(*type.element, type.data(value));
    number(key_in_sink(*type.element, type.data(value)));
  }

  std::uint64_t key_in_sink(const Type& type, const void* value) {
    if (const auto key = sink_->find(value)) return *key;
    StateWriter apart;
    apart.write(type, value);
    return sink_->put(value, apart.bytes());
  }

  SharedValueSink* sink_;
  Bytes bytes_;
  std::unordered_map<const void*, std::uint64_t> shared_;
};

void require_intact(bool condition) {
  if (!condition) throw std::runtime_error("the saved GL state is damaged");
}

class StateReader {
 public:
  explicit StateReader(std::span<const std::byte> bytes, SharedValueSource source = {})
      : rest_(bytes), source_(std::move(source)) {}

  std::uint64_t number() {
    std::uint64_t value = 0;
    raw(&value, sizeof value);
    return value;
  }

  void read(const Type& type, void* value) {
    if (is_flat(type)) return raw(value, type.size);
    switch (type.shape) {
      case Shape::record:
        for (const Field& field : type.fields) read(*field.type, field.in(value));
        return;
      case Shape::map:
        for (std::uint64_t left = number(); left != 0; --left)
          read(*type.element, type.insert(value, number()));
        return;
      case Shape::shared: return read_shared(type, value);
      default: return read_elements(type, value);
    }
  }

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  void raw(void* data, std::size_t size) {
    require_intact(size <= rest_.size());
    if (size != 0) std::memcpy(data, rest_.data(), size);
    rest_ = rest_.subspan(size);
  }

  void read_elements(const Type& type, void* value) {
    const std::uint64_t count = number();
    require_intact(count <= rest_.size());
    auto* data = static_cast<std::byte*>(type.reset(value, count));
    require_intact(type.count(value) == count);
    const Type& element = *type.element;
    if (is_flat(element)) return raw(data, count * element.size);
    for (std::size_t at = 0; at < count; ++at) read(element, data + at * element.size);
  }

  void read_shared(const Type& type, void* value) {
    const std::uint64_t place = number();
    if (place == 0) {
      type.reset(value, 0);
    } else if (place <= shared_.size()) {
      require_intact(shared_[place - 1].first == &type);
      type.share(value, shared_[place - 1].second);
    } else {
      shared_.emplace_back(&type, value);
      void* contents = type.reset(value, 1);
      if (!source_) return read(*type.element, contents);
      StateReader(source_(number())).read(*type.element, contents);
    }
  }

  std::span<const std::byte> rest_;
  SharedValueSource source_;
  std::vector<std::pair<const Type*, const void*>> shared_;  // The first holder of each.
};

}  // namespace

std::vector<std::byte> save_state(const State& state, SharedValueSink* sink) {
  StateWriter writer(sink);
  writer.number(description_fingerprint());
  writer.write(type_of<State>(), &state);
  writer.number(XXH3_64bits(writer.bytes().data(), writer.bytes().size()));
  return std::move(writer.bytes());
}

State load_state(std::span<const std::byte> bytes, const SharedValueSource& source) {
  constexpr std::size_t checksum_size = sizeof(std::uint64_t);
  require_intact(bytes.size() >= checksum_size);
  const auto body = bytes.first(bytes.size() - checksum_size);
  require_intact(StateReader(bytes.last(checksum_size)).number() ==
                 XXH3_64bits(body.data(), body.size()));
  StateReader reader(body, source);
  if (reader.number() != description_fingerprint()) {
    throw std::runtime_error("the saved GL state comes from another build of glreel");
  }
  State state;
  reader.read(type_of<State>(), &state);
  require_intact(reader.at_end());
  return state;
}

}  // namespace glreel::gl
