// A large value that copies of the GL state share until one of them changes it.
#pragma once

#include <memory>
#include <utility>

namespace glreel {

// It may be empty.
template <typename T>
class Shared {
 public:
  Shared() = default;
  explicit Shared(T value) : value_(std::make_shared<T>(std::move(value))) {}

  explicit operator bool() const { return value_ != nullptr; }
  const T& operator*() const { return *value_; }
  const T* operator->() const { return value_.get(); }

  // While the result lives, `edit` leaves this value as it is and works on a copy.
  [[nodiscard]] std::shared_ptr<const T> share() const { return value_; }
  [[nodiscard]] bool is_shared() const { return value_.use_count() > 1; }

  T& edit() {
    if (!value_) return emplace();
    if (is_shared()) value_ = std::make_shared<T>(*value_);
    return *value_;
  }

  template <typename... Arguments>
  T& emplace(Arguments&&... arguments) {
    value_ = std::make_shared<T>(std::forward<Arguments>(arguments)...);
    return *value_;
  }

  void reset() { value_.reset(); }

 private:
  std::shared_ptr<T> value_;
};

}  // namespace glreel
