#define BOOST_ASIO_NO_DEPRECATED
#include "cli/viewer/http.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <algorithm>
#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <chrono>
#include <list>
#include <thread>

namespace glreel::viewer {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using Clock = std::chrono::steady_clock;

// The page runs only its own script, talks only to this server, and cannot turn text into markup.
constexpr std::pair<const char*, const char*> standing_headers[] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
     "require-trusted-types-for 'script'; trusted-types 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "no-referrer"},
    {"Cache-Control", "no-store"}};

class Connection {
 public:
  Connection(tcp::socket socket, const HttpServer::Handler& handler)
      : socket_(std::move(socket)), thread_([this, &handler] { run(handler); }) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() {
    hang_up();
    thread_.join();
  }

  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] Clock::time_point last_request() const { return last_request_; }

 private:
  // Unlike Asio's, this call may interrupt another thread's read.
  void hang_up() { shutdown(socket_.native_handle(), SHUT_RDWR); }

  void run(const HttpServer::Handler& handler) {
    boost::system::error_code ignored;
    socket_.set_option(tcp::no_delay(true), ignored);
    for (boost::beast::flat_buffer buffer; exchange(buffer, handler);) {
    }
    hang_up();
    is_over_ = true;
  }

  // Whether another may follow.
  bool exchange(boost::beast::flat_buffer& buffer, const HttpServer::Handler& handler) {
    http::request_parser<http::empty_body> parser;
    parser.header_limit(HttpServer::most_request_bytes);
    boost::system::error_code error;
    http::read(socket_, buffer, parser, error);
    if (error == http::error::end_of_stream) return false;
    if (error) return send({400, "text/plain", "bad request: " + error.message() + "\n"}, false);
    last_request_ = Clock::now();
    const auto& request = parser.get();
    const bool has_one_host = request.count(http::field::host) == 1;
    return send(handler({std::string(request.method_string()), std::string(request.target()),
                         has_one_host ? std::string(request[http::field::host]) : ""}),
                request.keep_alive() && request.method() == http::verb::get);
  }

  bool send(Response response, bool keep_alive) {
    http::response<http::string_body> message;
    message.result(response.status);
    message.set(http::field::content_type, response.media_type);
    for (const auto& [name, value] : standing_headers) message.set(name, value);
    message.keep_alive(keep_alive);
    message.body() = std::move(response.body);
    message.content_length(message.body().size());
    boost::system::error_code error;
    http::write(socket_, message, error);
    return keep_alive && !error;
  }

  tcp::socket socket_;
  std::atomic<bool> is_over_ = false;
  std::atomic<Clock::time_point> last_request_ = Clock::now();
  std::thread thread_;  // Last, so that it starts when the rest is ready.
};

}  // namespace

class HttpServer::Listener {
 public:
  explicit Listener(std::uint16_t port) {
    try {
      acceptor_ = tcp::acceptor(context_, {boost::asio::ip::address_v4::loopback(), port});
    } catch (const boost::system::system_error& error) {
      throw std::runtime_error("cannot listen on port " + std::to_string(port) + ": " +
                               error.code().message() + "; choose another with --port");
    }
    fcntl(acceptor_.native_handle(), F_SETFD, FD_CLOEXEC);  // The browser must not inherit it.
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() {
    is_stopping_ = true;
    shutdown(acceptor_.native_handle(), SHUT_RDWR);
    if (thread_.joinable()) thread_.join();
  }

  [[nodiscard]] std::uint16_t port() const { return acceptor_.local_endpoint().port(); }

  void serve(Handler handler) {
    handler_ = std::move(handler);
    thread_ = std::thread([this] { accept_all(); });
  }

 private:
  void accept_all() {
    std::list<Connection> connections;
    while (!is_stopping_) {
      boost::system::error_code error;
      tcp::socket socket = acceptor_.accept(error);
      connections.remove_if([](const Connection& each) { return each.is_over(); });
      const bool is_full =
          connections.size() == most_connections || error == boost::asio::error::no_descriptors;
      if (is_full && !connections.empty()) {
        connections.erase(std::ranges::min_element(connections, {}, &Connection::last_request));
      }
      if (!error) connections.emplace_back(std::move(socket), handler_);
    }
  }

  boost::asio::io_context context_;
  tcp::acceptor acceptor_{context_};
  Handler handler_;
  std::atomic<bool> is_stopping_ = false;
  std::thread thread_;
};

HttpServer::HttpServer(std::uint16_t port) : listener_(std::make_unique<Listener>(port)) {}

HttpServer::~HttpServer() = default;

std::uint16_t HttpServer::port() const { return listener_->port(); }

void HttpServer::serve(Handler handler) { listener_->serve(std::move(handler)); }

}  // namespace glreel::viewer
