#include "view/viewer.h"

#include <fmt/format.h>
#include <httplib.h>

#include <list>
#include <random>

#include "batch/commands.h"
#include "view/protocol.h"
#include "view/tab.h"

namespace beltrace {
namespace {

using namespace std::chrono_literals;
using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";
constexpr size_t most_tabs = 8;  ///< An older one loads the scene again when it next asks.
constexpr size_t longest_request = 64 << 10;
constexpr size_t connections = 16;

std::string new_token() {
  std::random_device random("/dev/urandom");
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random());
}

/// In a time that does not tell how much of it is right.
bool starts_with_secret(std::string_view text, std::string_view secret) {
  if (text.size() < secret.size()) return false;
  int difference = 0;
  for (size_t i = 0; i < secret.size(); ++i) difference |= text[i] ^ secret[i];
  return difference == 0;
}

/// With any port, since a tunnel may have its own.
bool names_this_machine(std::string_view host) {
  const size_t colon = host.find_last_not_of("0123456789");
  if (colon != std::string_view::npos && host[colon] == ':') host = host.substr(0, colon);
  return host == loopback || host == "localhost" || host == "[::1]";
}

/// By a provider, which the library does not spend time compressing.
void reply(Response& response, std::string text, const std::string& type) {
  const size_t size = text.size();
  response.set_content_provider(
      size, type, [text = std::move(text)](size_t from, size_t count, httplib::DataSink& sink) {
        return from < text.size() && sink.write(text.data() + from, std::min(count, text.size() - from));
      });
}

void refuse(Response& response, int status, const std::string& why) {
  response.status = status;
  response.set_content(why + "\n", "text/plain; charset=utf-8");
}

std::string type_of(const std::string& name) {
  const std::string extension = extension_of(name);
  if (extension == "svg") return "image/svg+xml";
  return fmt::format("text/{}; charset=utf-8", extension == "js" ? "javascript" : extension);
}

}  // namespace

class Viewer::Server {
 public:
  explicit Server(ViewOptions options) : files(std::move(options)) {
    http_.new_task_queue = [] { return new httplib::ThreadPool(connections); };
    // The library's own choice would let two programs share one port.
    http_.set_socket_options([](socket_t socket) {
      const int on = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    });
    http_.set_tcp_nodelay(true);
    http_.set_keep_alive_timeout(1).set_keep_alive_max_count(1000).set_payload_max_length(longest_request);
    http_.set_default_headers({{"Content-Security-Policy",
                                "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
                               {"X-Content-Type-Options", "nosniff"},
                               {"Referrer-Policy", "same-origin"},
                               {"Cache-Control", "no-store"}});
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      using Outcome = httplib::Server::HandlerResponse;
      return admit(request, response) ? Outcome::Unhandled : Outcome::Handled;
    });
    add_routes();
  }

  void take_port() {
    const int wanted = files.options().port;
    port_ = wanted == 0 ? http_.bind_to_any_port(loopback) : http_.bind_to_port(loopback, wanted) ? wanted : -1;
    if (port_ < 0)
      throw Error(fmt::format(
          "cannot listen on port {}: it is taken, or not allowed; choose another, or leave --port out", wanted));
  }

  std::string address() const { return fmt::format("http://{}:{}{}", loopback, port_, root_); }

  void serve(const Progress& progress) {
    std::atomic<bool> listening = true;
    const std::jthread listener([&] {
      http_.listen_after_bind();
      listening = false;
    });
    while (listening && !(http_.is_running() && progress.is_stopping())) std::this_thread::sleep_for(50ms);
    if (!listening) throw Error("the viewer's socket has failed");
    stopping_ = true;
    http_.stop();
  }

  SceneFiles files;

 private:
  /// A page from elsewhere can reach a local port, under its own Origin or, by rebinding a name, its own Host.
  bool admit(const Request& request, Response& response) const {
    const std::string host = request.get_header_value("Host");
    if (!names_this_machine(host)) {
      refuse(response, 403, "This viewer answers only to 127.0.0.1 and localhost.");
    } else if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
      refuse(response, 403, "This viewer answers only to its own page.");
    } else if (!starts_with_secret(request.path, root_)) {
      refuse(response, 403, "Open the whole address that beltrace view printed.");
    } else if (request.method == "POST" &&
               (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
                !request.has_header("Content-Length"))) {
      refuse(response, 411, "A request must give its plain length.");
    } else {
      return true;
    }
    return false;
  }

  void add_routes() {
    const auto get = [&](const std::string& name, const std::string& type,
                         const std::function<std::string()>& text) {
      http_.Get(root_ + name, [=](const Request&, Response& response) { reply(response, text(), type); });
    };
    for (const auto& file : page_files())
      get(file.first == "index.html" ? "" : file.first, type_of(file.first),
          [&file] { return std::string(file.second); });
    get("live.yaml", "text/plain; charset=utf-8", [] { return std::string(example_scenes().at("live")); });
    get("revision", "application/json", [this] { return std::to_string(files.revision()); });

    const auto post = [&](const std::string& name, void (Server::*answer)(const PageRequest&, Response&)) {
      http_.Post(root_ + name, [this, answer](const Request& request, Response& response) {
        try {
          (this->*answer)(parse_request(request.body), response);
        } catch (const InputError& error) {
          refuse(response, 400, error.what());
        }
      });
    };
    post("pictures", &Server::send_pictures);
    post("object", &Server::name_object);
    post("close", &Server::close_tab);
  }

  std::shared_ptr<Tab> tab_of(const PageRequest& request) {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find(tabs_, request.tab, &NamedTab::first);
    if (found != tabs_.end()) {
      tabs_.splice(tabs_.begin(), tabs_, found);
    } else {
      tabs_.emplace_front(request.tab, std::make_shared<Tab>(files));
      tabs_.resize(std::min(tabs_.size(), most_tabs));
    }
    return tabs_.front().second;
  }

  void close_tab(const PageRequest& request, Response& response) {
    const std::lock_guard lock(mutex_);
    tabs_.remove_if([&](const NamedTab& tab) { return tab.first == request.tab; });
    response.status = 204;
  }

  void name_object(const PageRequest& request, Response& response) {
    reply(response, sighting_line(tab_of(request)->find(request.view, request.at)), "application/json");
  }

  void send_pictures(const PageRequest& request, Response& response) {
    response.set_chunked_content_provider(
        "application/octet-stream",
        [this, tab = tab_of(request), view = request.view](size_t, httplib::DataSink& sink) {
          stream(*tab, view, sink);
          sink.done();
          return true;
        });
  }

  /// Progress is sent all the while, because a failed write is how we learn that the page has gone.
  void stream(Tab& tab, const View& view, httplib::DataSink& sink) {
    bool heard = true;
    auto sent_at = std::chrono::steady_clock::now();
    const auto send = [&](std::string_view bytes) {
      heard = heard && sink.write(bytes.data(), bytes.size());
      sent_at = std::chrono::steady_clock::now();
    };
    try {
      tab.show(view, {[&](const Health& health, const std::optional<FrameInfo>& info) {
                        send(scene_line(files.name(), files.is_live(), health, info));
                      },
                      [&](const Snapshot& picture) {
                        send(picture_line(picture).append(picture.file.begin(), picture.file.end()));
                      },
                      {[&](double share) {
                         if (std::chrono::steady_clock::now() - sent_at > 150ms) send(progress_line(share));
                       },
                       {},
                       [&] { return !heard || stopping_; }}});
    } catch (const Cancelled&) {  // Nobody waits for it.
    } catch (const std::exception& failure) {
      send(failure_line(failure.what()));
    }
  }

  using NamedTab = std::pair<std::string, std::shared_ptr<Tab>>;

  std::string root_ = "/" + new_token() + "/";
  int port_ = -1;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::list<NamedTab> tabs_;  ///< The latest to ask comes first.
  httplib::Server http_;
};

Viewer::Viewer(ViewOptions options, const Progress& progress)
    : server_(std::make_unique<Server>(std::move(options))) {
  choose_simd(server_->files.options().simd);  // Refuses a target that this processor lacks.
  try {
    server_->files.load(std::make_shared<BuildCache>());
  } catch (const Problems::Report& report) {
    progress.warn(report.what());
  }
  server_->take_port();
}

Viewer::~Viewer() = default;

std::string Viewer::address() const { return server_->address(); }

void Viewer::serve(const Progress& progress) { server_->serve(progress); }

void open_in_browser(const std::string& address) {
  try {
    Process({"setsid", "--fork", "xdg-open", address}).finish();
  } catch (const Error&) {  // The address has been given, to open by hand.
  }
}

}  // namespace beltrace
