"""A viewer with no browser: it speaks Streamlit's protocol to a test server, and times the server's answers."""

import time
from dataclasses import dataclass

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect


@dataclass
class Answer:
    seconds: float
    elements: list

    @property
    def html(self):
        return " ".join(element.html.body for element in self.elements)

    @property
    def errors(self):
        alerts = [e.alert.body for e in self.elements if e.alert.format == e.alert.ERROR]
        return alerts + [e.exception.message for e in self.elements if e.HasField("exception")]


class Viewer:
    """One session. Use it in a `with` block."""

    def __init__(self, server):
        address = f"ws://127.0.0.1:{server.port}/_stcore/stream"
        self.socket = connect(address, subprotocols=["streamlit"], proxy=None, max_size=None, open_timeout=60)
        self.page, self.query, self.last = "", "", None

    def __enter__(self):
        self.socket.__enter__()
        return self

    def __exit__(self, *_):
        self.socket.close()

    def open(self, link):
        self.page, _, self.query = link.partition("?")
        return self._run(BackMsg())

    def change(self, label, value):
        """Type a number into the box whose label starts so."""
        box = next(e.number_input for e in self.last.elements if e.number_input.label.startswith(label))
        request = BackMsg()
        request.rerun_script.widget_states.widgets.add(id=box.id, double_value=value)
        return self._run(request)

    def _run(self, request):
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        started, elements = time.perf_counter(), []
        self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(self.socket.recv(180))
            if message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.delta.HasField("new_element"):
                elements.append(message.delta.new_element)
            elif message.HasField("script_finished") and message.script_finished != message.FINISHED_EARLY_FOR_RERUN:
                self.last = Answer(time.perf_counter() - started, elements)
                return self.last
