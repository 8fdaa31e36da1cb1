import json

from hypothesis import given, settings
from hypothesis import strategies as st

from ellipsolve.worker.store.packed_log import first_seq, pack, unpack

NUMBERS = st.floats(allow_nan=False, allow_infinity=False)
# Names can look like floats, and like the marks of a template.
NAMES = st.text() | st.from_regex(
    r"[%r\x00\n-]{0,3}\d{1,20}\.\d{8,25}(e[-+]\d{1,4})?", fullmatch=True
)
ENTRIES = st.fixed_dictionaries(
    {"cut": NAMES, "bound": st.none() | NUMBERS, "c": st.lists(NUMBERS)}
)


@settings(derandomize=True, deadline=None)
@given(st.lists(ENTRIES, min_size=1, max_size=5))
def test_entries_come_back_byte_for_byte(entries):
    lines = [json.dumps({"seq": 8, **entry}, separators=(",", ":")) for entry in entries]
    chunk = pack(7, [line.encode() for line in lines])
    assert (first_seq(chunk), unpack(chunk)) == (7, lines)
