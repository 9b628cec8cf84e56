// A file is its new parts, then its root, each compressed, then a Footer. The root has the
// position, the unsupported calls, the place of every part that the state uses, and the state.
#include "replay/checkpoint_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <zstd.h>

#include <charconv>
#include <map>
#include <stdexcept>

#include "core/gl/snapshot.h"
#include "format/output_file.h"
#include "replay/hash.h"

namespace glreel::replay {
namespace {

using ByteVector = std::vector<std::byte>;

// Negative levels leave out entropy coding, which is most of the time that loading would take.
constexpr int checkpoint_compression = -3;
// In the order of CheckpointKind.
constexpr std::array<std::string_view, 3> checkpoint_suffixes{".state", ".pixels", ".blobs"};

struct Footer {
  std::uint64_t key, offset, stored_size, size, hash;
};

void require_sound(bool condition) {
  if (!condition) throw std::runtime_error("a checkpoint is damaged");
}

struct RootWriter {
  ByteVector bytes;

  template <typename... Numbers>
  void numbers(Numbers... values) {
    const std::size_t start = bytes.size();
    bytes.resize(start + sizeof...(values) * format::max_varint_size);
    format::ByteWriter out{bytes.data() + start};
    (out.varint(static_cast<std::uint64_t>(values)), ...);
    bytes.resize(out.next - bytes.data());
  }
  void data(format::Bytes more) {
    numbers(more.size());
    bytes.insert(bytes.end(), more.begin(), more.end());
  }
  void text(std::string_view more) { data(std::as_bytes(std::span(more))); }
};

template <typename... Numbers>
void read_numbers(format::ByteReader& in, Numbers&... values) {
  ((values = static_cast<Numbers>(in.varint())), ...);
}

ByteVector encode_root(const Snapshot& snapshot, const CheckpointFiles::Parts& parts,
                       format::Bytes state) {
  RootWriter out;
  const Position& at = snapshot.position;
  out.numbers(at.started, at.call, at.frame, at.ends_frame, at.swapped);
  out.text(at.function);
  out.numbers(snapshot.unsupported.size());
  for (const auto& [function, use] : snapshot.unsupported) {
    out.text(function);
    out.numbers(use.count, use.first);
  }
  out.numbers(parts.size());
  for (const auto& [hash, part] : parts) {
    out.numbers(hash, part.file.call, part.file.frame, part.file.kind, part.offset,
                part.stored_size, part.size);
  }
  out.data(state);
  return std::move(out.bytes);
}

// Returns the state's bytes.
format::Bytes decode_root(format::Bytes root, Snapshot& snapshot, CheckpointFiles::Parts& parts) {
  format::ByteReader in(root);
  Position& at = snapshot.position;
  read_numbers(in, at.started, at.call, at.frame, at.ends_frame, at.swapped);
  at.function = in.text();
  for (std::uint64_t left = in.varint(); left != 0 && !in.failed(); --left) {
    gl::UnsupportedUse& use = snapshot.unsupported[std::string(in.text())];
    read_numbers(in, use.count, use.first);
  }
  for (std::uint64_t left = in.varint(); left != 0 && !in.failed(); --left) {
    StoredPart& part = parts[in.varint()];
    read_numbers(in, part.file.call, part.file.frame, part.file.kind, part.offset, part.stored_size,
                 part.size);
  }
  const format::Bytes state = in.bytes(in.varint());
  require_sound(!in.failed());
  return state;
}

class PartWriter : public gl::SharedValueSink {
 public:
  PartWriter(format::OutputFile& file, const CheckpointName& name,
             const CheckpointFiles::Parts& old_parts,
             const CheckpointFiles::HashesByAddress& old_hashes)
      : file_(file), name_(name), old_parts_(old_parts), old_hashes_(old_hashes) {}

  std::optional<std::uint64_t> find(const void* value) override {
    const auto known = old_hashes_.find(value);
    if (known == old_hashes_.end()) return std::nullopt;
    parts.insert(*old_parts_.find(known->second));
    return hashes[value] = known->second;
  }

  std::uint64_t put(const void* value, format::Bytes bytes) override {
    const std::uint64_t hash = content_hash(bytes);
    if (!parts.contains(hash)) {
      const auto known = old_parts_.find(hash);
      parts[hash] = known != old_parts_.end() ? known->second : append(bytes);
    }
    return hashes[value] = hash;
  }

  // Returns the file's size.
  std::uint64_t finish(format::Bytes root, std::uint64_t key) {
    const StoredPart place = append(root);
    const Footer footer{key, place.offset, place.stored_size, place.size, content_hash(root)};
    file_.write(std::as_bytes(std::span(&footer, 1)));
    file_.commit();
    return offset_ + sizeof footer;
  }

  StoredPart append(format::Bytes bytes) {
    buffer_.resize(std::max(buffer_.size(), ZSTD_compressBound(bytes.size())));
    const std::size_t size = ZSTD_compressCCtx(zstd_.get(), buffer_.data(), buffer_.size(),
                                               bytes.data(), bytes.size(), checkpoint_compression);
    if (ZSTD_isError(size)) throw std::runtime_error(ZSTD_getErrorName(size));
    file_.write(format::Bytes(buffer_.data(), size));
    return {name_, std::exchange(offset_, offset_ + size), size, bytes.size()};
  }

  CheckpointFiles::Parts parts;
  CheckpointFiles::HashesByAddress hashes;

 private:
  format::OutputFile& file_;
  CheckpointName name_;
  const CheckpointFiles::Parts& old_parts_;
  const CheckpointFiles::HashesByAddress& old_hashes_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  ByteVector buffer_;
  std::uint64_t offset_ = 0;
};

class PartReader {
 public:
  explicit PartReader(const std::string& folder) : folder_(folder) {}

  const format::File& open(const CheckpointName& name) {
    if (files_.size() == most_open_files) files_.clear();
    return files_.try_emplace(name, folder_ + "/" + name.text(), O_RDONLY).first->second;
  }

  // The bytes last until the next part is read.
  format::Bytes read(const StoredPart& part, std::uint64_t hash) {
    const format::File& file = open(part.file);
    stored_.resize(std::max<std::size_t>(stored_.size(), part.stored_size));
    const std::span stored(stored_.data(), part.stored_size);
    require_sound(file.read_at(part.offset, stored) == stored.size() &&
                  ZSTD_getFrameContentSize(stored.data(), stored.size()) == part.size);
    content_.resize(std::max<std::size_t>(content_.size(), part.size));
    const std::span content(content_.data(), part.size);
    require_sound(ZSTD_decompressDCtx(zstd_.get(), content.data(), content.size(), stored.data(),
                                      stored.size()) == content.size() &&
                  content_hash(content) == hash);
    return content;
  }

 private:
  static constexpr std::size_t most_open_files = 128;

  const std::string& folder_;
  std::map<CheckpointName, format::File> files_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> zstd_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ByteVector stored_, content_;
};

format::Bytes read_root(PartReader& reader, const CheckpointName& name, std::uint64_t key) {
  const format::File& file = reader.open(name);
  Footer footer{};
  const std::uint64_t size = file.size();
  require_sound(size >= sizeof footer);
  file.read_at(size - sizeof footer, std::as_writable_bytes(std::span(&footer, 1)));
  require_sound(footer.key == key && footer.offset <= size && footer.stored_size <= size &&
                footer.offset + footer.stored_size + sizeof footer == size);
  return reader.read({name, footer.offset, footer.stored_size, footer.size}, footer.hash);
}

CheckpointName blobs_beside(const CheckpointName& name) {
  return {name.call, name.frame, CheckpointKind::blobs};
}

}  // namespace

std::string CheckpointName::text() const {
  return fmt::format("{}-{}{}", number(call), number(frame),
                     checkpoint_suffixes.at(static_cast<std::size_t>(kind)));
}

std::optional<CheckpointName> CheckpointName::parse(const std::string& text) {
  std::uint64_t call = 0, frame = 0;
  const char* end = text.data() + text.size();
  const char* dash = std::from_chars(text.data(), end, call).ptr;
  if (dash != end) std::from_chars(dash + 1, end, frame);
  for (const CheckpointKind kind : {CheckpointKind::state, CheckpointKind::pixels}) {
    const CheckpointName name{CallNumber{call}, FrameNumber{frame}, kind};
    if (name.text() == text) return name;
  }
  return std::nullopt;
}

std::uint64_t CheckpointFiles::write(const CheckpointName& name, const Snapshot& snapshot) {
  const HashesByAddress old_hashes = std::exchange(hashes_, {});
  format::OutputFile file(folder_ + "/" + name.text());
  PartWriter writer(file, name, parts_, old_hashes);
  const ByteVector state = gl::save_state(snapshot.state, &writer);
  const std::uint64_t size = writer.finish(encode_root(snapshot, writer.parts, state), key_);
  parts_ = std::move(writer.parts);
  hashes_ = std::move(writer.hashes);
  return size;
}

std::uint64_t CheckpointFiles::write_blobs(const CheckpointName& name, format::Bytes blobs) const {
  format::OutputFile file(folder_ + "/" + blobs_beside(name).text());
  return PartWriter(file, blobs_beside(name), {}, {}).finish(blobs, key_);
}

ByteVector CheckpointFiles::read_blobs(const CheckpointName& name) const {
  PartReader reader(folder_);
  const format::Bytes blobs = read_root(reader, blobs_beside(name), key_);
  return {blobs.begin(), blobs.end()};
}

Snapshot CheckpointFiles::read(const CheckpointName& name) {
  hashes_.clear();
  parts_.clear();
  PartReader reader(folder_);
  const format::Bytes root = read_root(reader, name, key_);
  Snapshot snapshot;
  Parts parts;
  const format::Bytes in_root = decode_root(root, snapshot, parts);
  require_sound(snapshot.position.call == name.call && snapshot.position.frame == name.frame);
  snapshot.state =
      gl::load_state(ByteVector(in_root.begin(), in_root.end()), [&](std::uint64_t hash) {
        require_sound(parts.contains(hash));
        return reader.read(parts[hash], hash);
      });
  parts_ = std::move(parts);
  return snapshot;
}

}  // namespace glreel::replay
