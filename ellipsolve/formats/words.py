"""The words of a text as positions in NumPy arrays, compared and looked up all at once."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ellipsolve.formats.entries import Indices, Unusual, require

# Words as columns of 8 bytes each, padded with zeros.
_Keys: TypeAlias = list[NDArray[np.uint64]]

# Small enough for its work to stay in the processor's cache.
_CHUNK = 2**17
# Hashing takes some 70 bytes for each word, so long lists go in blocks.
_BLOCK = 2**18
# So that 8 bytes can be read from any place.
_PADDING = "\0" * 8
_MASKS = np.array([2 ** (8 * length) - 1 for length in range(9)], np.uint64)
_ZEROS_AS_BLANKS = bytes.maketrans(b"\0", b" ")
_MIXER = 0x9E3779B97F4A7C15
_MOST_ROUNDS = 20
_MOST_PADDING = 4


class Words:
    """A word is known by its number."""

    def __init__(self, text: str, most_words: int) -> None:
        data = f"\n{text}\n{_PADDING}".encode()
        self._size = size = len(data) - len(_PADDING)
        require(size < 2**31)
        self._bytes = np.frombuffer(data, np.uint8)
        self._eights = np.ndarray(size + 1, "<u8", data, strides=(1,))
        starts, lengths, breaks, firsts, start, count = [], [], [], [], 0, 0
        while start < size - 1:
            end = data.find(b"\n", min(start + _CHUNK, size - 1))
            require(end - start < 4 * _CHUNK and count <= most_words)
            chunk = self._bytes[start : end + 1]
            solid = chunk > ord(" ")
            changes = (solid[1:] != solid[:-1]).nonzero()[0]
            controls = (chunk[:-1] < ord(" ")).nonzero()[0]
            if not (ends_line := chunk[controls] == ord("\n")).all():
                require((chunk[controls[~ends_line]] == ord("\t")).all())
                controls = controls[ends_line]
            firsts.append(changes[::2].searchsorted(controls) + count)
            breaks.append(chunk[controls + 1])
            starts.append((changes[::2] + (start + 1)).astype(np.int32))
            lengths.append((changes[1::2] - changes[::2]).astype(np.int32))
            start, count = end, count + len(changes) // 2
        self._starts, self.lengths = _emptied(starts), _emptied(lengths)
        bounds = np.concatenate([*firsts, [count]], dtype=np.int32)
        # Of each line: its first word, how many it has, and its first character.
        self.firsts: Indices = bounds[:-1]
        self.counts: Indices = bounds[1:] - bounds[:-1]
        self.margins: NDArray[np.uint8] = np.concatenate(breaks)

    def initials(self, words: Indices | slice) -> NDArray[np.uint8]:
        return self._bytes.take(self._starts[words])

    def finals(self) -> NDArray[np.uint8]:
        finals: NDArray[np.uint8] = self._bytes.take(self._starts + self.lengths - 1)
        return finals

    def are(self, words: Indices, text: bytes) -> NDArray[np.bool_]:
        """For a text of up to 8 bytes."""
        same: NDArray[np.bool_] = self.lengths[words] == len(text)
        heads = self._eights[self._starts[words[same]]] & _MASKS[len(text)]
        same[same] = heads == int.from_bytes(text, "little")
        return same

    def texts(self, words: Indices) -> list[str]:
        return self.joined(words).split()

    def joined(self, words: Indices) -> str:
        """With blanks after each."""
        table = np.stack(self._keys(words, spare=1), axis=1).astype("<u8", copy=False)
        return table.tobytes().translate(_ZEROS_AS_BLANKS).decode()

    def numbered(self, words: Indices) -> tuple[Indices, Indices]:
        """Number the different words as they first appear. Returns each word's number, and
        where in `words` each number first appears."""
        earliest = self._earliest(words)
        is_new = earliest == np.arange(len(words))
        return (is_new.cumsum() - 1)[earliest], is_new.nonzero()[0]

    def places(self, words: Indices, among: Indices) -> Indices:
        """Where each word is among others, which have to hold it, and to be all different."""
        earliest = self._earliest(np.concatenate((among, words)))
        require(earliest.max(initial=-1) < len(among))
        require((earliest[: len(among)] == np.arange(len(among))).all())
        return earliest[len(among) :]

    def _earliest(self, words: Indices) -> Indices:
        """Where each word first appears: within its block, and then among the blocks' firsts."""
        if len(words) <= _BLOCK:
            return _earliest_equal(self._keys(words))
        earliest = np.empty(len(words), np.intp)
        for start in range(0, len(words), _BLOCK):
            block = slice(start, start + _BLOCK)
            earliest[block] = start + _earliest_equal(self._keys(words[block]))
        firsts = (earliest == np.arange(len(words))).nonzero()[0]
        earliest[firsts] = firsts[_earliest_equal(self._keys(words[firsts]))]
        return earliest[earliest]

    def _keys(self, words: Indices, spare: int = 0) -> _Keys:
        starts, lengths = self._starts[words].astype(np.intp), self.lengths[words]
        longest = int(lengths.max(initial=1)) + spare
        require(longest * len(words) <= _MOST_PADDING * self._size + _CHUNK)
        keys = [self._eights[starts] & _MASKS.take(lengths, mode="clip")]
        for offset in range(8, longest, 8):
            eights = self._eights[np.minimum(starts + offset, self._size)]
            keys.append(eights & _MASKS.take(lengths - offset, mode="clip"))
        return keys


def _emptied(parts: list[NDArray[np.int32]]) -> NDArray[np.int32]:
    """The parts joined. They are let go at once."""
    whole = np.concatenate(parts)
    parts.clear()
    return whole


def _earliest_equal(keys: _Keys) -> Indices:
    """By hashing into a table. Keys that lose their slot to another go on to the next round."""
    earliest = np.empty(len(keys[0]), np.intp)
    pending = np.arange(len(earliest))
    for attempt in range(_MOST_ROUNDS):
        count = len(pending)
        if not count:
            return earliest
        mixer = np.uint64(pow(_MIXER, attempt + 1, 2**64))
        mixed = keys[0] * mixer
        for key in keys[1:]:
            mixed = (mixed ^ (mixed >> np.uint64(32)) ^ key) * mixer
        bits = max(count.bit_length(), min(count.bit_length() + 4, 16))
        slots = (mixed >> np.uint64(64 - bits)).view(np.int64)
        table = np.full(2**bits, count, np.int32)
        np.minimum.at(table, slots, np.arange(count, dtype=np.int32))
        holders = table.take(slots).astype(np.intp)
        differs = keys[0].take(holders) != keys[0]
        for key in keys[1:]:
            differs |= key.take(holders) != key
        if attempt:
            earliest[pending] = pending.take(holders)
        else:
            earliest = holders
        rest = differs.nonzero()[0]
        pending, keys = pending[rest], [key[rest] for key in keys]
    raise Unusual
