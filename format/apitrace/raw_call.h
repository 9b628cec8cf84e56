// A call as apitrace stores it: a name, and values that carry their own types.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "format/apitrace/grammar.h"
#include "format/bytes.h"

namespace glreel::format::apitrace {

// Of a function and its parameters, a structure and its members, or a set of named numbers.
struct Signature {
  std::string name;
  std::vector<std::string> names;
  std::vector<std::uint64_t> numbers;
};

// Values are stored in one list, each followed by the values inside it.
struct Node {
  Tag tag = Tag::null;
  std::uint32_t size = 0;    // Bytes of a string or a blob; elements of an array or a structure.
  std::uint32_t extent = 1;  // This node and all those inside it.
  std::uint64_t bits = 0;    // A number, or where a string or a blob starts in the call's data.
  const Signature* signature = nullptr;
};

// A view of one value. Whatever a value is asked for and does not have is null, zero or empty.
class Item {
 public:
  Item() = default;
  Item(const Node* node, const std::byte* data) : node_(node), data_(data) {}

  [[nodiscard]] Tag tag() const { return node_->tag; }
  [[nodiscard]] bool is_list() const { return tag() == Tag::array || tag() == Tag::structure; }
  [[nodiscard]] bool has_bytes() const { return tag() == Tag::string || tag() == Tag::blob; }

  [[nodiscard]] std::uint64_t integer() const;  // Sign-extended.
  [[nodiscard]] double real() const;
  [[nodiscard]] float single() const;
  [[nodiscard]] Bytes bytes() const {
    return has_bytes() ? Bytes(data_ + node_->bits, node_->size) : Bytes();
  }

  [[nodiscard]] std::size_t count() const { return is_list() ? node_->size : 0; }
  template <typename Visit>
  void for_each(Visit visit) const {
    const Node* element = node_ + 1;
    for (std::size_t left = count(); left > 0; --left, element += element->extent)
      visit(Item(element, data_));
  }
  // What a pointer points to: an array's first element.
  [[nodiscard]] Item pointee() const { return count() > 0 ? Item(node_ + 1, data_) : Item(); }
  // Of a structure, or of the one that this points to.
  [[nodiscard]] Item member(std::string_view name) const;
  [[nodiscard]] std::vector<std::int64_t> integers() const;

  // As `apitrace dump` shows it.
  void append_text(std::string& out) const;

 private:
  static constexpr Node null_node{};

  const Node* node_ = &null_node;
  const std::byte* data_ = nullptr;
};

struct RawCall {
  static constexpr std::uint32_t absent = UINT32_MAX;

  const Signature* function = nullptr;
  std::uint64_t number = 0;
  std::uint32_t thread = 0;
  bool is_fake = false;
  bool is_unfinished = false;  // The file ends before it returns.

  std::vector<std::uint32_t> argument_nodes;
  std::uint32_t result_node = absent;
  std::vector<Node> nodes;
  std::vector<std::byte> data;

  [[nodiscard]] Item argument(std::size_t index) const {
    return item(index < argument_nodes.size() ? argument_nodes[index] : absent);
  }
  [[nodiscard]] Item result() const { return item(result_node); }
  [[nodiscard]] Item item(std::uint32_t node) const {
    return node != absent ? Item(&nodes[node], data.data()) : Item();
  }
};

}  // namespace glreel::format::apitrace
