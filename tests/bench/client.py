"""A small language client over standard input and output."""

import json
import subprocess
import time
from pathlib import Path
from typing import Any

CAPABILITIES = {
    "textDocument": {
        "diagnostic": {},
        "hover": {},
        "completion": {},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "foldingRange": {"lineFoldingOnly": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "semanticTokens": {
            "requests": {"range": True, "full": {"delta": True}},
            "tokenTypes": [
                "type",
                "class",
                "enum",
                "interface",
                "typeParameter",
                "parameter",
                "variable",
                "property",
                "enumMember",
                "function",
                "method",
                "keyword",
            ],
            "tokenModifiers": ["declaration", "readonly", "defaultLibrary"],
            "formats": ["relative"],
        },
    },
    "workspace": {"configuration": True},
}


class Client:
    """Starts a server, opens one file and pulls its diagnostics."""

    def __init__(self, command: list[str], path: Path, language: str) -> None:
        self.text, self.version, self.requests = path.read_text(), 1, 0
        self.document, root = {"uri": path.as_uri()}, path.parent.as_uri()
        started = time.perf_counter()
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, cwd=path.parent
        )
        folders = [{"uri": root, "name": "bench"}]
        self.offers = self.request(
            "initialize",
            {
                "processId": None,
                "rootUri": root,
                "workspaceFolders": folders,
                "capabilities": CAPABILITIES,
            },
        )
        self.offers = self.offers["capabilities"]
        self.send(method="initialized", params={})
        opened = {**self.document, "languageId": language, "version": 1, "text": self.text}
        self.send(method="textDocument/didOpen", params={"textDocument": opened})
        self.first_errors = self.errors()
        self.startup = time.perf_counter() - started

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        assert self.process.stdin
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def ask(self, method: str, params: Any) -> int:
        self.requests += 1
        self.send(id=self.requests, method=method, params=params)
        return self.requests

    def receive(self) -> bytes:
        """The next answer, as it came. `received` is the moment of its last byte."""
        output = self.process.stdout
        assert output
        while True:
            headers = dict(
                line.lower().split(b":") for line in iter(lambda: output.readline().strip(), b"")
            )
            body = output.read(int(headers[b"content-length"]))
            self.received = time.perf_counter()
            if b'"method"' not in body[:100]:
                return body
            message = json.loads(body)
            if "id" in message:
                self.send(
                    id=message["id"],
                    result=[None for _ in message.get("params", {}).get("items", [])] or None,
                )

    def request_all(self, requests: list[tuple[str, Any]]) -> list[Any]:
        """Sends them all before it reads, and decodes the answers only after the last."""
        ids = [self.ask(method, params) for method, params in requests]
        answers = {it["id"]: it for it in map(json.loads, [self.receive() for _ in ids])}
        return [answers[id]["result"] for id in ids]

    def request(self, method: str, params: Any) -> Any:
        return self.request_all([(method, params)])[0]

    def errors(self) -> int:
        items = self.request("textDocument/diagnostic", {"textDocument": self.document})["items"]
        return sum(item["severity"] == 1 for item in items)

    def position(self, offset: int) -> dict[str, int]:
        return {
            "line": self.text.count("\n", 0, offset),
            "character": offset - self.text.rfind("\n", 0, offset) - 1,
        }

    def edit(self, offset: int, old: str, new: str) -> float:
        """Sends the change, and returns the moment just before it went."""
        assert self.text.startswith(old, offset)
        change = {
            "range": {"start": self.position(offset), "end": self.position(offset + len(old))},
            "text": new,
        }
        self.text, self.version = (
            self.text[:offset] + new + self.text[offset + len(old) :],
            self.version + 1,
        )
        started = time.perf_counter()
        self.send(
            method="textDocument/didChange",
            params={
                "textDocument": {**self.document, "version": self.version},
                "contentChanges": [change],
            },
        )
        return started

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.split("VmRSS:")[1].split()[0]) / 1024

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
