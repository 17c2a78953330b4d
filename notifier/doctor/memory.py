"""The doctor's stand-in for the database: what it fetches is kept only until it ends."""

from dataclasses import dataclass, field

from notifier.eurex.memory import Copy, Pause


@dataclass
class PassingMemory:
    search_path: str | None = None
    pages: dict[str, Copy] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    _pauses: dict[str, Pause] = field(default_factory=dict)

    def recall(self, url: str) -> Copy | None:
        return self.pages.get(url)

    def keep(self, url: str, copy: Copy) -> None:
        self.pages[url] = copy

    def pauses(self) -> dict[str, Pause]:
        return self._pauses

    def set_pause(self, scope: str, pause: Pause | None) -> None:
        self._pauses.pop(scope, None)
        if pause:
            self._pauses[scope] = pause
