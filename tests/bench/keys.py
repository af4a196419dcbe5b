"""The edits that are timed, and what VS Code asks after each."""

import statistics
import sys
from dataclasses import dataclass
from typing import Any

from client import Client

VISIBLE_LINES = 60
# Each request, with the capability that a server needs to be sent it.
AFTER_A_KEY = {
    "diagnostic": "diagnosticProvider",
    "codeAction": "codeActionProvider",
    "documentHighlight": "documentHighlightProvider",
    "inlayHint": "inlayHintProvider",
    "codeLens": "codeLensProvider",
    "semanticTokens/full": "semanticTokensProvider",
    "documentSymbol": "documentSymbolProvider",
    "foldingRange": "foldingRangeProvider",
}
# Those whose answers do not grow with the file.
LOCAL = list(AFTER_A_KEY)[:5]


@dataclass(frozen=True)
class Edit:
    """After `before`, `old` becomes `new`. The cursor is on the name that starts `before`."""

    before: str
    old: str
    new: str
    is_mistake: bool = True
    is_at_top: bool = False


def common(operand: str, types: tuple[str, str], top: str, definition: str) -> dict[str, Edit]:
    return {
        "body": Edit("offset + ", "1", operand),
        "signature": Edit("seed: ", *types),
        "new definition": Edit("", top, definition + top, is_at_top=True),
        "bracket": Edit("offset + ", "1", "(1"),
        "harmless": Edit("offset + ", "1", "12", is_mistake=False),
    }


EDITS = {
    "fabric": common("true", ("Int", "Boolean"), "def total0", "def fresh(): Int = true; "),
    "python": common("None", ("int", "str"), "def total0", "fresh: int = None\n"),
    "typescript": common(
        "null", ("number", "string"), "function total0", "const fresh: number = true; "
    ),
    "langf": {
        "body": Edit("seed}) ", "0", "True"),
        "signature": Edit("seed : ", "Integer", "Bool"),
        "new definition": Edit("", "fun total0", "val fresh : Bool = 1 fun total0", is_at_top=True),
    },
    "pcf": {
        "body": Edit("k => s ", "s", "<>"),
        "signature": Edit("seed : ", "nat", "unit"),
        "new definition": Edit("", "val total0", "val fresh = s <> val total0", is_at_top=True),
    },
}


class Typist:
    """Makes an edit and takes it back, in another function each time."""

    def __init__(self, client: Client, rounds: int) -> None:
        self.client, self.rounds = client, rounds
        self.tokens_id: str | None = None
        self.last: dict[str, Any] = {}

    def time(self, edit: Edit, methods: list[str], uses_deltas: bool = False) -> float:
        """Median milliseconds from the edit to the last byte of the last answer."""
        client, seconds = self.client, []
        methods = [
            method
            for method in methods
            if client.offers.get(AFTER_A_KEY.get(method, "hoverProvider"))
        ]
        for n in range(self.rounds):
            start = 0 if edit.is_at_top else len(client.text) * (n + 1) // (self.rounds + 2)
            cursor = client.text.index(edit.before + edit.old, start)
            indent = " " * client.position(cursor)["character"]
            new = edit.new.replace("\n", "\n" + indent)
            for old, typed, is_faulty in (edit.old, new, edit.is_mistake), (new, edit.old, False):
                requests = [self.request(method, cursor, uses_deltas) for method in methods]
                started = client.edit(cursor + len(edit.before), old, typed)
                self.last = dict(zip(methods, client.request_all(requests), strict=True))
                seconds.append(client.received - started)
                self.verify(is_faulty)
        return 1000 * statistics.median(seconds) if methods else float("inf")

    def request(self, method: str, cursor: int, uses_deltas: bool) -> tuple[str, Any]:
        position = self.client.position(cursor)
        params: dict[str, Any] = {"textDocument": self.client.document}
        match method:
            case "codeAction":
                params["range"] = {"start": position, "end": position}
                params["context"] = {"diagnostics": [], "triggerKind": 2}
            case "inlayHint":
                lines = (position["line"], position["line"] + VISIBLE_LINES)
                start, end = ({"line": line, "character": 0} for line in lines)
                params["range"] = {"start": start, "end": end}
            case "documentHighlight" | "hover" | "completion":
                params["position"] = {**position, "character": position["character"] + 1}
            case "semanticTokens/full" if uses_deltas and self.tokens_id:
                method, params["previousResultId"] = method + "/delta", self.tokens_id
        return f"textDocument/{method}", params

    def verify(self, is_faulty: bool) -> None:
        """No answer may be stale, or empty where there is something to say."""
        for method, answer in self.last.items():
            if method == "diagnostic":
                is_right = any(item["severity"] == 1 for item in answer["items"]) == is_faulty
            else:
                is_right = bool(answer) or method in LOCAL
            if not is_right:
                sys.exit(f"{self.client.process.args}: {method} gave {answer!r:.300}")
        tokens = self.client.offers.get("semanticTokensProvider", {}).get("full")
        if "semanticTokens/full" in self.last and isinstance(tokens, dict) and tokens.get("delta"):
            self.tokens_id = self.last["semanticTokens/full"].get("resultId")
