#include "format/prediction.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace glreel::format {
namespace {

enum class Method : std::uint8_t { copy, words, pixels };

// Residues that look alike go into the same lane, where they share zstd's statistics.
constexpr std::size_t lane_count = 16;
constexpr std::size_t word_size = 4;

struct Span {
  std::uint64_t size = 0;
  Method method = Method::copy;
  std::uint64_t lane = 0;
  std::uint64_t distance = 0;  // Back to an earlier version of this data, in bytes.
  std::uint64_t stride = 0;    // Back to the last vertex or pixel, in bytes.
};

using LaneSizes = std::array<std::uint64_t, lane_count>;

LaneSizes lane_starts(const std::vector<Span>& spans) {
  LaneSizes sizes{};
  for (const Span& span : spans) sizes[span.lane] += span.size;
  LaneSizes starts{};
  std::exclusive_scan(sizes.begin(), sizes.end(), starts.begin(), std::uint64_t{0});
  return starts;
}

std::uint32_t word_at(const std::byte* at) { return load<std::uint32_t>(at); }

// The earlier version of the word, moved as the same word of the last vertex has moved.
inline std::uint32_t predict_word(const std::byte* start, std::size_t at, std::size_t distance,
                                  std::size_t stride) {
  const std::byte* word = start + at;
  const std::uint32_t earlier = word_at(word - distance);
  if (stride == 0 || at < stride) return earlier;
  return earlier + word_at(word - stride) - word_at(word - stride - distance);
}

// Small differences of either sign become small numbers.
std::uint32_t fold_sign(std::uint32_t difference) { return difference << 1 ^ -(difference >> 31); }
std::uint32_t unfold_sign(std::uint32_t folded) { return folded >> 1 ^ -(folded & 1); }

std::uint32_t word_residue(const std::byte* start, std::size_t at, const Span& span) {
  return fold_sign(word_at(start + at) - predict_word(start, at, span.distance, span.stride));
}

// Red and blue are taken relative to green.
std::uint8_t decorrelated(const std::byte* pixel, std::size_t channel) {
  const auto green = static_cast<std::uint8_t>(channel % 2 == 0 ? pixel[1] : std::byte{});
  return static_cast<std::uint8_t>(pixel[channel]) - green;
}

// Each returns how many bytes it dealt with. The few that remain are copied.
std::size_t subtract(const Span span, const std::byte* data, std::byte* residue) {
  if (span.method == Method::copy) return 0;
  const std::size_t unit = span.method == Method::words ? word_size : span.stride;
  const std::size_t end = span.size / unit * unit;
  if (span.method == Method::words) {
    for (std::size_t at = 0; at < end; at += unit)
      ByteWriter{residue + at}.fixed(word_residue(data, at, span));
    return end;
  }
  for (std::size_t channel = 0; channel < unit; ++channel) {
    std::uint8_t left = 0;
    for (std::size_t at = 0; at < end; at += unit) {
      const std::uint8_t value = decorrelated(data + at, channel);
      *residue++ = static_cast<std::byte>(value - std::exchange(left, value));
    }
  }
  return end;
}

std::size_t add(const Span span, const std::byte* residue, std::byte* data) {
  if (span.method == Method::copy) return 0;
  const std::size_t unit = span.method == Method::words ? word_size : span.stride;
  const std::size_t end = span.size / unit * unit;
  if (span.method == Method::words) {
    for (std::size_t at = 0; at < end; at += unit) {
      ByteWriter{data + at}.fixed(predict_word(data, at, span.distance, span.stride) +
                                  unfold_sign(word_at(residue + at)));
    }
    return end;
  }
  for (const std::size_t channel : {1, 0, 2, 3}) {
    if (channel >= unit) break;
    const std::byte* plane = residue + channel * (end / unit);
    std::uint8_t value = 0;
    for (std::size_t at = 0; at < end; at += unit) {
      value += static_cast<std::uint8_t>(*plane++);
      data[at + channel] = static_cast<std::byte>(
          value + (channel % 2 == 0 ? static_cast<std::uint8_t>(data[at + 1]) : 0));
    }
  }
  return end;
}

// Chooses each blob's prediction by trying a few on a sample of its words.
class Predictor {
 public:
  Span choose(const std::byte* data, const BlobOutline& blob) {
    if (blob.channels != 0) return {blob.size, Method::pixels, lane_count - 1, 0, blob.channels};
    Span best = {blob.size};
    const unsigned plain_cost = cost(data, best);
    unsigned best_cost = plain_cost * 17 / 20;  // Plain data has more repeats for zstd to find.
    const auto consider = [&](std::uint64_t distance, std::uint64_t stride) {
      const Span span = {blob.size, Method::words, best.lane, distance, stride};
      const unsigned span_cost = cost(data, span);
      if (span_cost >= best_cost) return;
      best = span;
      best_cost = span_cost;
    };
    auto& same_size = earlier_[blob.size];
    for (const std::byte* other :
         std::span(same_size).last(std::min(same_size.size(), max_candidates)))
      consider(data - other, 0);
    same_size.push_back(data);
    if (best.method == Method::copy) return best;
    best.lane = 1 + std::min<std::size_t>(best_cost * 3 / (plain_cost + 1), 2);
    best_cost /= 3;  // A second difference adds noise, and pays only where all vertices move alike.
    for (const std::uint64_t stride : {4, 8, 12, 16, 32}) consider(best.distance, stride);
    return best;
  }

 private:
  static constexpr std::size_t max_candidates = 12, sampled_words = 48;

  // How many bytes of the sample carry information.
  static unsigned cost(const std::byte* data, const Span& span) {
    const std::size_t step = (span.size / word_size / sampled_words | 1) * word_size;
    unsigned bytes = 0;
    for (std::size_t at = 0; at + word_size <= span.size; at += step) {
      const std::uint32_t word =
          span.method == Method::copy ? word_at(data + at) : word_residue(data, at, span);
      // Bytes of all zeros or all ones cost next to nothing.
      for (int shift = 0; shift < 32; shift += 8)
        bytes += static_cast<std::uint8_t>((word >> shift) + 1) > 1 ? 1 : 0;
    }
    return bytes;
  }

  std::unordered_map<std::uint32_t, std::vector<const std::byte*>> earlier_;
};

bool read_span(ByteReader& in, std::uint64_t position, std::uint64_t content_size, Span& span) {
  span.size = in.varint();
  const auto method_and_lane = in.fixed<std::uint8_t>();
  span.method = static_cast<Method>(method_and_lane % 16);
  span.lane = method_and_lane / 16;
  if (span.method != Method::copy) span.stride = in.varint();
  if (span.method == Method::words) span.distance = in.varint();
  if (in.failed() || span.size == 0 || span.size > content_size - position) return false;
  if (span.method == Method::pixels) return span.stride == 3 || span.stride == 4;
  return span.method == Method::copy ||
         (span.method == Method::words && span.distance >= word_size && span.distance <= position &&
          span.stride % word_size == 0 && span.stride <= content_size);
}

}  // namespace

void subtract_predictions(Bytes content, std::span<const BlobOutline> blobs,
                          std::vector<std::byte>& filtered) {
  Predictor predictor;
  std::vector<Span> spans;
  filtered.clear();
  const std::byte* data = content.data();
  for (const BlobOutline& blob : blobs) {
    const Span& span = spans.emplace_back(predictor.choose(data, blob));
    append_varint(filtered, span.size);
    filtered.push_back(static_cast<std::byte>(span.lane * 16 + static_cast<unsigned>(span.method)));
    if (span.method != Method::copy) append_varint(filtered, span.stride);
    if (span.method == Method::words) append_varint(filtered, span.distance);
    data += blob.size;
  }
  const std::size_t table_size = filtered.size();
  filtered.resize(table_size + content.size());
  LaneSizes next = lane_starts(spans);
  data = content.data();
  for (const Span& span : spans) {
    std::byte* residue = &filtered[table_size + next[span.lane]];
    const std::size_t done = subtract(span, data, residue);
    std::memcpy(residue + done, data + done, span.size - done);
    next[span.lane] += span.size;
    data += span.size;
  }
}

bool add_predictions(Bytes filtered, std::span<std::byte> content) {
  constexpr std::size_t max_spans = std::size_t{1} << 20;
  ByteReader in(filtered);
  std::vector<Span> spans;
  for (std::uint64_t position = 0; position < content.size(); position += spans.back().size) {
    if (spans.size() == max_spans || !read_span(in, position, content.size(), spans.emplace_back()))
      return false;
  }
  if (in.remaining() != content.size()) return false;
  LaneSizes next = lane_starts(spans);
  std::byte* data = content.data();
  for (const Span& span : spans) {
    const std::byte* residue = in.position() + next[span.lane];
    const std::size_t done = add(span, residue, data);
    std::memcpy(data + done, residue + done, span.size - done);
    next[span.lane] += span.size;
    data += span.size;
  }
  return true;
}

}  // namespace glreel::format
