"""Log records on stderr, in the terminal's language."""

import logging

from drivers.message import Message
from field_unit.cli.terminal.output import say

_LEVELS = {
    logging.INFO: Message.within("log level", "INFO"),
    logging.WARNING: Message.within("log level", "WARNING"),
    logging.ERROR: Message.within("log level", "ERROR"),
}


def log_to_stderr(*, timestamped: bool = False) -> None:
    """A command's records are warnings. A unit that runs for days gives the time and the level."""
    handler = logging.StreamHandler()
    handler.setFormatter(_SpokenFormatter(timestamped=timestamped))
    logging.basicConfig(handlers=[handler], force=True)
    logging.getLogger("ezdxf").setLevel(logging.ERROR)


class _SpokenFormatter(logging.Formatter):
    def __init__(self, *, timestamped: bool) -> None:
        super().__init__()
        self._timestamped = timestamped

    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802 - logging's name
        logged = getattr(record.msg, "message", record.msg)  # an error carries its message
        words = logged if isinstance(logged, Message) else record.getMessage()
        if not self._timestamped:
            return say(Message("Warning: {warning}", warning=words))
        level = _LEVELS.get(record.levelno, record.levelname)
        return f"{self.formatTime(record)} {say(level)} {say(words)}"
