"""Driving a running server as a browser does, in Streamlit's own messages over its WebSocket."""

from urllib.parse import parse_qsl, urlencode, urljoin

import httpx
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

_PATIENCE_S = 120


class Visitor:
    """One tab, with a browser's cookies: its own, or those of the tab that it is `beside`. It draws nothing."""

    def __init__(self, address, beside=None):
        self._address = f"{address}/"
        self._http = httpx.Client(cookies=beside and beside._http.cookies, trust_env=False, timeout=_PATIENCE_S)
        self._http.get(self._address, headers={"accept": "text/html"}).raise_for_status()
        self._http.get(f"{self._address}_stcore/health").raise_for_status()
        self._token = self._http.cookies["_streamlit_xsrf"]
        self._connection = connect(
            f"ws{self._address.removeprefix('http')}_stcore/stream",
            subprotocols=["streamlit", self._token],
            additional_headers={"cookie": "; ".join(f"{name}={value}" for name, value in self._http.cookies.items())},
            max_size=None,
            max_queue=None,
            proxy=None,
        )
        self._session = self._page = self.query = ""
        self._elements = {}

    def __enter__(self):
        self._socket = self._connection.__enter__()
        return self

    def __exit__(self, *failure):
        self._connection.__exit__(*failure)
        self._http.close()

    def open(self, page="", query=None):
        self._page, self.query = page, self.query if query is None else query
        return self._rerun()

    def type(self, key, text):
        """A field's key is its path."""
        box = next(box for box in self.all("text_input") if box.id.endswith(f"-{key}"))
        return self._rerun(WidgetState(id=box.id, string_value=text))

    def upload(self, files):
        """{name: content}, to the first uploader of the page."""
        state = WidgetState(id=self.all("file_uploader")[0].id)
        request = {"request_id": "upload", "file_names": list(files), "session_id": self._session}
        self._socket.send(BackMsg(file_urls_request=request).SerializeToString())
        granted = self._read_until("file_urls_response").file_urls_response.file_urls
        for (name, content), urls in zip(files.items(), granted, strict=True):
            target = urljoin(self._address, urls.upload_url.lstrip("/"))
            self._http.put(
                target, files={name: (name, content)}, headers={"x-xsrftoken": self._token}
            ).raise_for_status()
            state.file_uploader_state_value.uploaded_file_info.add(
                name=name, size=len(content), file_id=urls.file_id, file_urls=urls
            )
        return self._rerun(state)

    def all(self, kind):
        """The elements of the last run."""
        return [getattr(element, kind) for element in self._elements.values() if element.HasField(kind)]

    @property
    def title(self):
        return self._heading("h1")

    @property
    def sentence(self):
        return self._heading("h3")

    @property
    def errors(self):
        alerts = [_unescaped(alert.body) for alert in self.all("alert") if alert.format == Alert.ERROR]
        return [*alerts, *(f"Uncaught: {exception.message}" for exception in self.all("exception"))]

    def _heading(self, tag):
        return next((_unescaped(heading.body) for heading in self.all("heading") if heading.tag == tag), "")

    def _rerun(self, *changed):
        state = {"page_name": self._page, "query_string": self.query, "widget_states": {"widgets": changed}}
        self._socket.send(BackMsg(rerun_script=state).SerializeToString())
        while self._read_until("script_finished").script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            pass
        for box in self.all("text_input"):
            if box.query_param_key and box.set_value:
                self.query = urlencode(dict(parse_qsl(self.query)) | {box.query_param_key: box.value})
        return self

    def _read_until(self, kind):
        while True:
            message = ForwardMsg.FromString(self._socket.recv(_PATIENCE_S))
            if message.HasField("new_session"):
                self._session, self._elements = message.new_session.initialize.session_id, {}
            elif message.HasField("page_info_changed"):
                self.query = message.page_info_changed.query_string
            elif message.delta.HasField("new_element"):
                self._elements[tuple(message.metadata.delta_path)] = message.delta.new_element
            if message.HasField(kind):
                return message


def _unescaped(markdown):
    return markdown.replace("\\", "").replace("\N{WORD JOINER}", "")
