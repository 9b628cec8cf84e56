#include "replay/check/document.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "format/output_file.h"
#include "format/text_decoder.h"
#include "replay/json.h"

namespace glreel::replay::checking {
namespace {

using namespace std::string_view_literals;
using Place = Node::Place;

[[noreturn]] void fail_at(const Place& place, std::string_view problem) {
  throw DocumentError(fmt::format("{}:{}:{}: {}", place.path, place.line, place.column, problem));
}

// Turns rising offsets into lines and columns.
class Locator {
 public:
  Locator(std::string_view text, std::string_view path) : text_(text), place_{path} {}

  Place at(std::size_t offset) {
    for (; done_ < std::min(offset, text_.size()); ++done_) {
      const char byte = text_[done_];
      if (byte == '\n') {
        place_ = {place_.path, place_.line + 1};
      } else if ((byte & 0xC0) != 0x80) {
        ++place_.column;
      }
    }
    return place_;
  }

 private:
  std::string_view text_;
  Place place_;
  std::size_t done_ = 0;
};

std::string decoded(std::string_view bytes, std::string_view path) {
  std::string text = format::decode_text(bytes);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos)
    fail_at(Locator(text, path).at(zero), "there is a zero byte here; is this a text file?");
  return text;
}

// Of the comment or the space that `rest` starts with; 0 if there is none.
std::size_t blank_length(std::string_view rest) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  if (rest.starts_with("//") || rest.starts_with('#'))
    return std::min(rest.find('\n'), rest.size());
  if (rest.starts_with("/*")) {
    const std::size_t end = rest.find("*/", 2);
    return end == std::string_view::npos ? 0 : end + 2;
  }
  if (rest.starts_with(no_break_space)) return no_break_space.size();
  return " \t\n"sv.find(rest[0]) != std::string_view::npos ? 1 : 0;
}

std::size_t token_length(std::string_view rest) {
  if (rest[0] != '"') {
    return std::clamp<std::size_t>(rest.find_first_of("{}[]:,\" \t\n/#\xC2"), 1, rest.size());
  }
  std::size_t at = 1;
  while (at < rest.size() && rest[at] != '"') at += rest[at] == '\\' ? 2 : 1;
  return std::min(at + 1, rest.size());
}

// The text as strict JSON with every offset kept, and where its keys and values start.
struct StrictText {
  std::string text;
  std::vector<std::size_t> starts;
};

StrictText strict_text(std::string_view typed) {
  StrictText strict{std::string(typed)};
  std::optional<std::size_t> comma;  // If the last token was one, and came after a value.
  bool after_value = false;
  for (std::size_t at = 0; at < typed.size();) {
    if (const std::size_t blank = blank_length(typed.substr(at))) {
      strict.text.replace(at, blank, blank, ' ');
      at += blank;
      continue;
    }
    const char first = typed[at];
    const bool closes = first == '}' || first == ']';
    if (closes && comma) strict.text[*comma] = ' ';
    if (!closes && first != ',' && first != ':') strict.starts.push_back(at);
    comma = first == ',' && after_value ? std::optional(at) : std::nullopt;
    after_value = "{[,:"sv.find(first) == std::string_view::npos;
    if (typed.substr(at).starts_with("/*")) break;  // It never ends, as the parser will say.
    at += token_length(typed.substr(at));
  }
  return strict;
}

// What the parser says, without its own idea of the place and without quoting the input.
std::string syntax_problem(std::string_view message) {
  if (message.find("ill-formed UTF-8") != std::string_view::npos)
    return "this is not UTF-8; save the file as UTF-8";
  if (message.find("after backslash") != std::string_view::npos)
    return R"(a backslash must be written \\ in a string; paths take /)";
  if (message.find("invalid literal") != std::string_view::npos)
    return "this is no JSON value; keys and strings take straight double quotes";
  if (message.find("control character") != std::string_view::npos)
    return "a string has a line break or a tab in it; is its closing quote missing?";
  const std::size_t dash = message.find(" - ");
  message.remove_prefix(dash != std::string_view::npos ? dash + 3 : message.find("] ") + 2);
  return std::string(message.substr(0, message.find("; last read")));
}

// Takes nlohmann's SAX events.
class TreeBuilder {
 public:
  TreeBuilder(std::string_view typed, const StrictText& strict, std::string_view path)
      : typed_(typed), path_(path), locator_(typed, path), starts_(strict.starts) {}

  bool null() { return add({Node::Kind::null}); }
  bool boolean(bool value) { return add({.kind = Node::Kind::boolean, .number = value ? 1. : 0.}); }
  bool number_integer(std::int64_t value) { return add_number(static_cast<double>(value)); }
  bool number_unsigned(std::uint64_t value) { return add_number(static_cast<double>(value)); }
  bool number_float(double value, const std::string& /*text*/) { return add_number(value); }
  bool string(const std::string& value) { return add({.kind = Node::Kind::string, .text = value}); }
  static bool binary(const Json::binary_t& /*value*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Node::Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Node::Kind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(const std::string& name) {
    key_ = name;
    key_place_ = next_place();
    if (!open_.back().keys.insert(name).second)
      fail_at(key_place_, fmt::format("{} is there twice", json_string(name)));
    return true;
  }

  // `end` lies after the token that was being read. A whole token is shown from its start.
  bool parse_error(std::size_t end, const std::string& /*token*/, const std::exception& error) {
    const std::string_view message = error.what();
    std::size_t offset = std::max<std::size_t>(end, 1) - 1;
    const bool is_in_string = message.find("invalid string") != std::string_view::npos;
    if (!is_in_string && next_ < starts_.size()) offset = std::min(offset, starts_[next_]);
    fail_at(Locator(typed_, path_).at(offset), syntax_problem(message));
  }

  Node root;

 private:
  struct Open {
    Node* node;
    std::set<std::string> keys;
  };

  Place next_place() { return locator_.at(next_ < starts_.size() ? starts_[next_++] : 0); }
  bool add_number(double value) { return add({.kind = Node::Kind::number, .number = value}); }

  bool add(Node node) {
    node.place = next_place();
    if (open_.empty()) {
      root = std::move(node);
      return true;
    }
    Node& parent = *open_.back().node;
    // An element shares its array's key, up to a length that keeps this cheap.
    node.key = parent.kind == Node::Kind::object ? key_ : parent.key.substr(0, 15);
    node.key_place = key_place_;
    parent.children.push_back(std::move(node));
    return true;
  }

  bool open(Node::Kind kind) {
    add({kind});
    open_.push_back({open_.empty() ? &root : &open_.back().node->children.back()});
    if (open_.size() > max_document_depth) open_.back().node->fail("this is nested too deeply");
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  std::string_view typed_, path_;
  Locator locator_;
  const std::vector<std::size_t>& starts_;
  std::size_t next_ = 0;
  std::vector<Open> open_;
  std::string key_;
  Place key_place_;
};

[[noreturn]] void fail_to_be(const Node& node, std::string_view what) {
  node.fail(fmt::format(
      "{} {}", node.key.empty() ? "this must be" : json_string(node.key) + " takes", what));
}

}  // namespace

void Node::fail(std::string_view problem) const { fail_at(place, problem); }

bool Node::boolean() const {
  if (kind != Kind::boolean) fail_to_be(*this, "true or false");
  return number != 0;
}

double Node::real(double least, double most) const {
  if (kind != Kind::number || number < least || number > most)
    fail_to_be(*this, fmt::format("a number from {} to {}", least, most));
  return number;
}

std::uint64_t Node::whole(std::uint64_t least, std::uint64_t most) const {
  if (kind != Kind::number || number != std::floor(number) || number < static_cast<double>(least) ||
      number > static_cast<double>(most)) {
    fail_to_be(*this, fmt::format("a whole number from {} to {}", least, most));
  }
  return static_cast<std::uint64_t>(number);
}

const std::string& Node::string() const {
  if (kind != Kind::string) fail_to_be(*this, "a string here, in double quotes");
  if (text.find('\0') != std::string::npos) fail_to_be(*this, "a string without \\u0000");
  return text;
}

const std::vector<Node>& Node::elements() const {
  if (kind != Kind::array) fail_to_be(*this, "a list, in [ ]");
  return children;
}

const std::vector<Node>& Node::members() const {
  if (kind != Kind::object) fail_to_be(*this, "an object here, in { }");
  return children;
}

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(members(), name, &Node::key);
  return found != children.end() ? &*found : nullptr;
}

const Node& Node::at(std::string_view name) const {
  const Node* found = find(name);
  if (found == nullptr) fail(fmt::format("\"{}\" is missing from this object", name));
  return *found;
}

void Node::allow_only(const std::vector<std::string_view>& keys) const {
  for (const Node& member : members()) {
    if (std::ranges::count(keys, member.key) != 0) continue;
    fail_at(member.key_place, fmt::format("there is no key {} here; choose from {}",
                                          json_string(member.key), fmt::join(keys, ", ")));
  }
}

Node parse_document(std::string_view bytes, const std::string& path) {
  const std::string typed = decoded(bytes, path);
  const StrictText strict = strict_text(typed);
  TreeBuilder builder(typed, strict, path);
  Json::sax_parse(strict.text, &builder);
  return std::move(builder.root);
}

Node read_document(const std::string& path) {
  return parse_document(format::File(path, O_RDONLY).read_text(max_document_size), path);
}

std::string json_string(std::string_view text) {
  return Json(text).dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

std::string valid_utf8(std::string_view text) {
  return Json::parse(json_string(text)).get<std::string>();
}

}  // namespace glreel::replay::checking
