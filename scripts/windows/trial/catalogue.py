"""A stand-in for CelesTrak on this computer, so that nothing asks the real one."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

from tarvos3d.formats.elements.omm import omm_fields
from tarvos3d.formats.elements.omm_encodings import omm_text
from tarvos3d.inputs.sources import EXAMPLE, subject_of


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        iss = subject_of(EXAMPLE).orbits[0]
        today = replace(iss, elements=replace(iss.elements, epoch_s=time.time()))
        self.send_response(200)
        self.end_headers()
        self.wfile.write(omm_text(omm_fields(today), ".json").encode())

    def log_message(self, *arguments: object) -> None:
        pass


@contextmanager
def served_catalogue() -> Iterator[str]:
    """Yields its address."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/gp.php"
        finally:
            server.shutdown()
