// An HTTP server on the loopback interface, with a thread for each connection. Only its source file
// sees Boost.Beast, which is slow to compile.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

namespace glreel::viewer {

struct Request {
  std::string method, target, host;
};

struct Response {
  int status = 200;
  std::string media_type, body;
};

class HttpServer {
 public:
  // It is called on many threads at once, and must not throw.
  using Handler = std::function<Response(const Request&)>;

  // Of a request's line and headers. A request may have no body.
  static constexpr std::uint32_t most_request_bytes = 16 << 10;
  // One more closes the one that has been quiet for longest.
  static constexpr std::size_t most_connections = 64;

  // Port 0 is any free one. Throws if it cannot listen.
  explicit HttpServer(std::uint16_t port);
  ~HttpServer();  // Closes all connections, and waits for their handlers.

  [[nodiscard]] std::uint16_t port() const;
  // Returns at once.
  void serve(Handler handler);

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace glreel::viewer
