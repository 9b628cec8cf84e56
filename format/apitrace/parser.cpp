#include "format/apitrace/parser.h"

#include <fcntl.h>

#include <algorithm>

namespace glreel::format::apitrace {
namespace {

// A call that blocks for longer than this much of other threads' calls goes without its result.
constexpr std::size_t max_waiting_memory = std::size_t{64} << 20;
constexpr std::size_t max_raw_arguments = 255;

class InputEnded : public std::exception {};

std::size_t memory_of(const RawCall& call) {
  return sizeof call + call.data.size() + call.nodes.size() * sizeof(Node) +
         call.argument_nodes.size() * sizeof(std::uint32_t);
}

}  // namespace

Parser::Parser(const std::string& path) : file_(path, O_RDONLY), input_(Decompressor::open(file_)) {
  const std::string refusal = path + " is neither a glreel trace nor one of apitrace's: ";
  try {
    read_header();
  } catch (const InputEnded&) {
    throw TraceError(refusal + (file_size() == 0 ? "it is empty" : "it ends before its header"));
  } catch (const Damage& damage) {
    throw TraceError(refusal + damage.what());
  }
}

bool Parser::has_input() {
  if (piece_.empty()) piece_ = input_->next();
  return !piece_.empty();
}

std::uint8_t Parser::read_byte() {
  if (!has_input()) throw InputEnded();
  const auto byte = static_cast<std::uint8_t>(piece_.front());
  piece_ = piece_.subspan(1);
  return byte;
}

std::uint64_t Parser::read_number() {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64; shift += 7) {
    const std::uint64_t byte = read_byte();
    number |= (byte & 0x7F) << shift;
    if (byte < 0x80) return number;
  }
  throw Damage("a number has more than 64 bits");
}

std::uint64_t Parser::read_size(std::uint64_t limit, const char* what) {
  const std::uint64_t size = read_number();
  if (size <= limit) return size;
  throw Damage("it claims " + std::to_string(size) + " " + what + ", and the limit is " +
               std::to_string(limit));
}

// Memory grows with what is really there, not with what is claimed.
void Parser::read_bytes(std::uint64_t size, std::vector<std::byte>& out) {
  while (size > 0) {
    if (!has_input()) throw InputEnded();
    const std::size_t part = std::min<std::uint64_t>(size, piece_.size());
    append_bytes(out, piece_.first(part));
    piece_ = piece_.subspan(part);
    size -= part;
  }
}

void Parser::charge_signatures(std::size_t bytes) {
  signature_memory_ += bytes;
  if (signature_memory_ > max_signature_memory) throw Damage("its names take more than 64 MiB");
}

std::string Parser::read_name() {
  std::vector<std::byte> name;
  read_bytes(read_size(max_header_text, "bytes in a name"), name);
  charge_signatures(sizeof(std::string) + name.size());
  return std::string(as_text(name));
}

std::uint64_t Parser::read_signed() {
  const auto tag = static_cast<Tag>(read_byte());
  if (tag != Tag::negative && tag != Tag::positive) throw Damage("an enumerant is not an integer");
  return tag == Tag::negative ? -read_number() : read_number();
}

void Parser::read_header() {
  version_ = read_number();
  if (version_ > newest_version) {
    throw TraceError(file_.path() + " has version " + std::to_string(version_) +
                     " of apitrace's format, and this glreel reads up to version " +
                     std::to_string(newest_version));
  }
  if (version_ < 6) return;
  read_number();  // The version that the calls were recorded in, before any repacking.
  for (std::string key = read_name(); !key.empty(); key = read_name())
    properties_.emplace_back(key, read_name());
}

// A signature is spelled out where it is first used. A function's has the form of a structure's.
const Signature& Parser::read_signature(Signatures& known, Tag kind) {
  const auto [entry, is_new] = known.try_emplace(read_number());
  Signature& signature = entry->second;
  if (!is_new) return signature;
  charge_signatures(sizeof signature);
  if (kind == Tag::structure) signature.name = read_name();
  const bool is_single = kind == Tag::enumerant && version_ < 3;
  std::uint64_t count = is_single ? 1 : read_size(max_signature_names, "names in a signature");
  for (; count > 0; --count) {
    signature.names.push_back(read_name());
    if (kind != Tag::structure)
      signature.numbers.push_back(kind == Tag::bitmask ? read_number() : read_signed());
  }
  return signature;
}

void Parser::read_list(RawCall& call, Node& node, std::uint64_t count, int depth) {
  node.size = count;
  for (; count > 0; --count) read_value(call, depth + 1);
}

// A wide string keeps its ASCII alone: no GL function takes one.
void Parser::read_string(RawCall& call, Node& node) {
  node.bits = call.data.size();
  node.size = read_size(max_call_data - call.data.size(), "bytes of data in a call");
  if (node.tag != Tag::wide_string) return read_bytes(node.size, call.data);
  node.tag = Tag::string;
  for (std::size_t i = 0; i < node.size; ++i) {
    const std::uint64_t code = read_number();
    call.data.push_back(static_cast<std::byte>(code < 0x80 ? code : '?'));
  }
}

void Parser::read_value(RawCall& call, int depth) {
  if (depth > max_nesting) throw Damage("values are nested more than 32 deep");
  const std::size_t index = call.nodes.size();
  if (index >= max_call_values) throw Damage("a call has more than 4194304 values");
  Node node = {.tag = static_cast<Tag>(read_byte())};
  call.nodes.emplace_back();
  switch (node.tag) {
    case Tag::null:
    case Tag::no: break;
    case Tag::yes: node.bits = 1; break;
    case Tag::negative: node.bits = -read_number(); break;
    case Tag::positive:
    case Tag::pointer: node.bits = read_number(); break;
    case Tag::float32:
    case Tag::float64:
      for (int shift = 0; shift < (node.tag == Tag::float32 ? 32 : 64); shift += 8)
        node.bits |= std::uint64_t{read_byte()} << shift;
      break;
    case Tag::string:
    case Tag::wide_string:
    case Tag::blob: read_string(call, node); break;
    case Tag::enumerant:
      node.signature = &read_signature(enums_, node.tag);
      node.bits = version_ < 3 ? node.signature->numbers.front() : read_signed();
      break;
    case Tag::bitmask:
      node.signature = &read_signature(bitmasks_, node.tag);
      node.bits = read_number();
      break;
    case Tag::array:
      read_list(call, node, read_size(max_call_values, "elements in an array"), depth);
      break;
    case Tag::structure:
      node.signature = &read_signature(structures_, node.tag);
      read_list(call, node, node.signature->names.size(), depth);
      break;
    case Tag::twofold:
      read_value(call, depth + 1);
      call.nodes.resize(index);
      return read_value(call, depth + 1);
    default: throw Damage("a value has an unknown type");
  }
  node.extent = call.nodes.size() - index;
  call.nodes[index] = node;
}

void Parser::skip_backtrace() {
  constexpr int last_text_detail = 3, last_detail = 5;
  for (std::uint64_t count = read_size(max_signature_names, "stack frames"); count > 0; --count) {
    if (!stack_frames_.insert(read_number()).second) continue;
    charge_signatures(sizeof(Signature));
    while (const std::uint8_t detail = read_byte()) {
      if (detail > last_detail) throw Damage("a stack frame has an unknown detail");
      detail > last_text_detail ? void(read_number()) : void(read_name());
    }
  }
}

void Parser::read_details(RawCall& call) {
  const auto read_node = [&] {
    const auto node = static_cast<std::uint32_t>(call.nodes.size());
    read_value(call, 0);
    return node;
  };
  while (true) {
    switch (static_cast<Detail>(read_byte())) {
      case Detail::end: return;
      case Detail::argument: {
        const std::uint64_t index = read_size(max_raw_arguments, "as an argument's position");
        const std::uint32_t node = read_node();
        if (index >= call.argument_nodes.size())
          call.argument_nodes.resize(index + 1, RawCall::absent);
        call.argument_nodes[index] = node;
        break;
      }
      case Detail::result: call.result_node = read_node(); break;
      case Detail::thread: call.thread = read_number(); break;
      case Detail::backtrace: skip_backtrace(); break;
      case Detail::flags: call.is_fake = (read_number() & fake_flag) != 0; break;
      default: throw Damage("a call has an unknown detail");
    }
  }
}

void Parser::read_enter() {
  RawCall call = std::exchange(given_, {});  // For the sake of its memory.
  call.argument_nodes.clear();
  call.nodes.clear();
  call.data.clear();
  call.data.reserve(1);  // An empty blob is not a null pointer.
  call.result_node = RawCall::absent;
  call.is_fake = false;
  call.number = next_number_;
  call.thread = version_ >= 4 ? read_number() : 0;
  call.function = &read_signature(functions_, Tag::structure);
  read_details(call);
  ++next_number_;
  open_memory_ += memory_of(call);
  open_.push_back({std::move(call)});
}

void Parser::read_leave() {
  const std::uint64_t number = read_number();
  if (number >= next_number_) throw Damage("a call returns that never began");
  const std::uint64_t first_open = next_number_ - open_.size();
  if (number < first_open) {
    RawCall late;
    return read_details(late);
  }
  OpenCall& open = open_[number - first_open];
  open_memory_ -= memory_of(open.call);
  read_details(open.call);
  open_memory_ += memory_of(open.call);
  open.has_returned = true;
}

// False once the file has no more.
bool Parser::read_step() {
  const auto place = [&] { return " at call " + std::to_string(next_number_); };
  try {
    if (!has_input() && !input_->is_cut_off()) return false;
    const auto step = static_cast<Step>(read_byte());
    if (step != Step::enter && step != Step::leave) throw Damage("an event has an unknown type");
    step == Step::enter ? read_enter() : read_leave();
    return true;
  } catch (const InputEnded&) {
    ending_.cut_off = file_.path() + " is cut off" + place();
  } catch (const Damage& damage) {
    ending_.damage = file_.path() + " is damaged" + place() + ", near byte " +
                     std::to_string(offset()) + ": " + damage.what();
  }
  return false;
}

const RawCall* Parser::next() {
  const auto must_wait = [&] {
    return open_.empty() || (!open_.front().has_returned &&
                             open_memory_ - memory_of(open_.front().call) < max_waiting_memory);
  };
  while (!has_ended_ && must_wait()) has_ended_ = !read_step();
  if (open_.empty()) return nullptr;
  given_ = std::move(open_.front().call);
  given_.is_unfinished = has_ended_ && !open_.front().has_returned;
  open_memory_ -= memory_of(given_);
  open_.pop_front();
  return &given_;
}

}  // namespace glreel::format::apitrace
