"""Bodies that are forms, as `curl -F file=@model.lp` and browsers send them."""

from collections.abc import Iterable, Iterator
from itertools import chain

from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.sansio.multipart import Data, Epilogue, Event, Field, File, MultipartDecoder, NeedData

from ellipsolve.errors import quoted
from ellipsolve.service.refusal import Refusal

_FILE_FIELDS = ("file", "problem")
_MOST_PARTS = 50
_LONGEST_FIELD = 8192
# It bounds a part's headers, and has to hold a chunk of the body.
_BUFFER_BYTES = 2**20
_FIX = "Send one file, as with curl -F file=@model.lp."


def file_in_form(chunks: Iterable[bytes], boundary: str, fields: dict[str, str]) -> Iterator[bytes]:
    """The content of the form's one file. Its other fields are put in `fields`."""
    files, name, value = 0, None, b""
    for event in _events(chunks, boundary):
        if isinstance(event, File | Field):
            is_file = isinstance(event, File) or event.name in _FILE_FIELDS
            files += is_file
            name, value = None if is_file else event.name or "", b""
            if files > 1:
                raise _malformed("The form has more than one file.")
        elif isinstance(event, Data) and name is None:
            yield event.data
        elif isinstance(event, Data) and name is not None:
            value += event.data
            if len(value) > _LONGEST_FIELD:
                raise _malformed(f"The form's field {quoted(name)} is too long for an option.")
            fields[name] = value.decode(errors="replace")
    if not files:
        raise _malformed("The form has no file.")


def _events(chunks: Iterable[bytes], boundary: str) -> Iterator[Event]:
    if not boundary:
        fix = "Leave Content-Type to the program that writes the form."
        raise Refusal.saying(400, "The form's boundary is not given.", fix, header="Content-Type")
    decoder = MultipartDecoder(boundary.encode(), _BUFFER_BYTES, max_parts=_MOST_PARTS)
    try:
        for chunk in chain(chunks, [None]):
            decoder.receive_data(chunk)
            while not isinstance(event := decoder.next_event(), NeedData | Epilogue):
                yield event
    except (ValueError, RequestEntityTooLarge):
        raise _malformed("The form is cut short or malformed.") from None


def _malformed(message: str) -> Refusal:
    return Refusal.saying(400, message, _FIX, header="Content-Type")
