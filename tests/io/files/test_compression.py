"""A compressed file gives its whole text or an error, whatever has happened to it."""

import bz2
import gzip
import lzma
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from in_process import error_of, run

from morfessor_cat.errors import MorfcatError
from morfessor_cat.io.files.reader import Reader

PACKERS = {
    ".gz": lambda data: gzip.compress(data, mtime=0),
    ".bz2": lambda data: bz2.compress(data, 1),
    ".xz": lambda data: lzma.compress(data, preset=0),
}
FIRST, SECOND = b"the boats drifted\n", "past the café\n".encode()


def text_or_none(path):
    """As morfcat-segment reads, which is the most forgiving."""
    try:
        return b"".join(Reader(path, passes_through=True))
    except MorfcatError:
        return None


@given(
    st.lists(
        st.tuples(st.sampled_from(list(PACKERS)), st.text("ab é\n"), st.integers(0, 13)), min_size=1
    )
)
def test_any_joining_and_padding_gives_the_whole_text(tmp_path_factory, streams):
    path = tmp_path_factory.getbasetemp() / "joined"
    path.write_bytes(b"".join(PACKERS[s](text.encode()) + bytes(nuls) for s, text, nuls in streams))
    assert text_or_none(path) == "".join(text for _, text, _ in streams).encode()


@pytest.mark.parametrize("suffix", PACKERS)
def test_every_cut_and_every_flipped_bit_gives_the_whole_text_or_an_error(suffix, write):
    first, padding = PACKERS[suffix](FIRST), 4
    data = first + bytes(padding) + PACKERS[suffix](SECOND)
    for size in range(len(data)):
        # A file that ends where a stream does is a sound file.
        wanted = FIRST if len(first) <= size <= len(first) + padding else None
        assert text_or_none(write(data[:size], f"{size}{suffix}")) == wanted, size
    for bit in range(8 * len(data)):
        flipped = (int.from_bytes(data) ^ 1 << bit).to_bytes(len(data))
        assert text_or_none(write(flipped, str(bit))) in (None, FIRST + SECOND), bit
    for joined in (bytes(4) + data, data + SECOND, first + b"\0x" + data):
        assert text_or_none(write(joined)) is None


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_flipped_bit_in_the_signature_is_named_as_damage(suffix):
    data = PACKERS[suffix](FIRST)
    assert "damaged" in error_of("join", stdin=bytes([data[0] ^ 4]) + data[1:])


@pytest.mark.parametrize("suffix", PACKERS)
def test_streams_and_padding_longer_than_any_buffer(suffix, write):
    noise = random.Random(0).randbytes(80_000).hex().encode()
    streams = [PACKERS[suffix](text) for text in (noise, b"a " * 700_000, SECOND)]
    assert text_or_none(write(bytes(1_200_000).join(streams))) == noise + b"a " * 700_000 + SECOND


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_file_is_replaced_whole_or_not_at_all(suffix, write):
    model, pack = write("1 drift + ed\n", "model"), PACKERS[suffix]
    path = write(pack(FIRST) + bytes(4) + pack(SECOND), "text" + suffix)
    run("segment", "-l", model, path, "-o", path)
    assert run("join", path).stdout == FIRST + SECOND
    damaged = pack(FIRST) + pack(SECOND)[:20] + b"?" + pack(SECOND)[21:]
    path.write_bytes(damaged)
    assert "stream 2" in error_of("segment", "-l", model, path, "-o", path)
    assert path.read_bytes() == damaged
