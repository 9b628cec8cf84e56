// A growing array of plain values for hot paths: unlike std::vector, it does not initialise what it
// adds, and it keeps its memory when emptied.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <type_traits>

namespace glreel::raster {

template <typename T>
class Buffer {
  static_assert(std::is_trivial_v<T>);

 public:
  // Returns the first of `count` new elements. Earlier pointers into the buffer may dangle.
  T* append(std::size_t count = 1) {
    if (capacity_ - size_ < count) [[unlikely]] {
      grow(size_ + count);
    }
    size_ += count;
    return data_.get() + size_ - count;
  }

  T* assign(std::size_t count) {
    size_ = 0;
    return append(count);
  }

  void truncate(std::size_t size) { size_ = size; }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T* data() { return data_.get(); }
  [[nodiscard]] const T* begin() const { return data_.get(); }
  [[nodiscard]] const T* end() const { return data_.get() + size_; }
  const T& operator[](std::size_t index) const { return data_[index]; }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    capacity_ = std::max({needed, capacity_ * 2, std::size_t{16}});
    auto larger = std::make_unique_for_overwrite<T[]>(capacity_);
    std::copy_n(data_.get(), size_, larger.get());
    data_ = std::move(larger);
  }

  std::unique_ptr<T[]> data_;
  std::size_t size_ = 0, capacity_ = 0;
};

}  // namespace glreel::raster
