"""How the failure of a chunk is retried and worded, in the background and the foreground."""

import logging

from django.utils.translation import gettext as _

from common.errors import Refused

MAX_ATTEMPTS = 3

logger = logging.getLogger(__name__)


def reason_for(error: Exception) -> str:
    if isinstance(error, Refused):
        return str(error)
    logger.error("A chunk of a job failed", exc_info=error)
    return _("An unexpected error (%(name)s). The server's log has the details.") % {
        "name": type(error).__name__
    }


def describe_failures(reasons: dict[int, str], chunk_count: int) -> list[str]:
    """One line per distinct reason. `reasons` are keyed by the chunk's position, from 0."""
    if chunk_count == 1:
        return list(reasons.values())
    parts: dict[str, list[str]] = {}
    for position, reason in reasons.items():
        parts.setdefault(reason, []).append(str(position + 1))
    return [
        _("Part %(parts)s of %(count)d was not done. %(reason)s")
        % {"parts": ", ".join(numbers), "count": chunk_count, "reason": reason}
        for reason, numbers in parts.items()
    ]
