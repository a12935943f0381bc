"""The application under waitress, in one process."""

import errno
import logging
import sys
from typing import Any
from urllib.parse import urlsplit

from waitress.channel import HTTPChannel
from waitress.server import BaseWSGIServer, create_server

from stepmark.errors import Fault, InputError
from stepmark.web.app import create_app
from stepmark.web.limits import MAX_BODY_BYTES, MAX_UPLOAD_BYTES
from stepmark.web.site import Site
from stepmark.web.turns import THREADS

_CONNECTIONS = 2000
_CONNECTIONS_ON_WINDOWS = 500  # where select() takes 512 sockets
_SPARE_FILES = 100


class _OneRequest(HTTPChannel):
    """Closes after its reply. waitress goes through every open connection several times for each
    request, so a class's idle ones would cost more than connecting again does."""

    def service(self) -> None:
        request: Any = self.requests[0]
        request.headers["CONNECTION"] = "close"
        super().service()

    def writable(self) -> bool:
        """The thread at work sends its own reply; the main loop would only spin on its lock."""
        is_held_up = self.total_outbufs_len >= self.adj.outbuf_high_watermark
        return bool(super().writable() and (not self.requests or is_held_up))


class Server:
    """It listens from the moment that it is made; `run` answers until Ctrl+C."""

    def __init__(self, site: Site, host: str = "127.0.0.1", port: int = 8000) -> None:
        proxy: dict[str, Any] = {
            "url_scheme": urlsplit(site.url).scheme,
            "url_prefix": urlsplit(site.url).path,
            "trusted_proxy": "::1" if host == "::1" else "127.0.0.1",
            "trusted_proxy_headers": {"x-forwarded-for"},
        }
        sockets: dict[int, Any] = {}
        try:
            self._server = create_server(
                create_app(site),
                map=sockets,
                host=host,
                port=port,
                threads=THREADS,
                ident="stepmark",
                connection_limit=_connections(),
                asyncore_use_poll=True,
                backlog=4096,
                channel_timeout=30,
                cleanup_interval=5,
                max_request_header_size=32_768,
                max_request_body_size=MAX_BODY_BYTES + MAX_UPLOAD_BYTES * bool(site.exam),
                **(proxy if site.url else {}),
            )
        except (OSError, ValueError) as error:
            is_taken = isinstance(error, OSError) and error.errno == errno.EADDRINUSE
            message = "Another program is using this port." if is_taken else f"{error}"
            remedy = "Give another with --port." if is_taken else "Check --host and --port."
            raise InputError(Fault(message, remedy, value=f"{host}:{port}")) from None
        # A name such as localhost may stand for several addresses.
        listeners: list[Any] = [x for x in sockets.values() if isinstance(x, BaseWSGIServer)]
        for listener in listeners:
            listener.channel_class = _OneRequest
            _accept_only_when_free(listener)
        port = listeners[0].effective_port
        self.address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"

    def run(self) -> None:
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # While one thread draws or marks, a save needs the interpreter many times, briefly.
        sys.setswitchinterval(0.002)
        self._server.run()


def _accept_only_when_free(listener: Any) -> None:
    """A rush waits in the system's queue, which is free. Let in, it would slow every request."""
    readable, waiting = listener.readable, listener.task_dispatcher.queue
    listener.readable = lambda: readable() and not waiting


def _connections() -> int:
    """As many as the system lets this process have open; macOS starts at 256 files."""
    if sys.platform == "win32":
        return _CONNECTIONS_ON_WINDOWS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = 2 * _CONNECTIONS + _SPARE_FILES
    if soft != resource.RLIM_INFINITY and soft < wanted:
        wanted = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
    return max((wanted - _SPARE_FILES) // 2, 20)
