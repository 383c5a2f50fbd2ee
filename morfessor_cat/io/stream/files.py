"""Whole files through the counter, the segmenter and the joiner."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence

from ...core.text.markers import Marker
from ...core.text.tokens import blocks_of_tokens, split_at_spaces
from ...errors import MorfcatError
from ...models.learned import Learned
from ...progress import SILENT, Progress
from ..files.output import COMPRESSED_SUFFIXES, open_output
from ..files.reader import Decoding, Reader
from ..files.sources import Path
from .rendering import Renderer, Style


def renderer_of(learned: Learned, style: Style) -> Renderer:
    return Renderer(learned.segmenter(), learned.letters, style)


def segment_files(
    renderer: Renderer,
    paths: Sequence[Path],
    output: Path,
    decoding: Decoding,
    jobs: int = 1,
    progress: Progress = SILENT,
) -> None:
    renderer.restart_samples()

    def segmented() -> Iterator[bytes]:
        yield renderer.header
        for path in paths:
            reader = Reader(path, decoding, progress, passes_through=True)
            chunks = renderer.render(reader, jobs, reader.name)
            # Several files may differ in encoding, so together they come out as UTF-8.
            keep_encoding = renderer.as_text and len(paths) == 1
            yield from reader.as_it_was_saved(chunks) if keep_encoding else chunks

    write_chunks(segmented(), output)


def join_files(
    paths: Sequence[Path],
    output: Path,
    marker: Marker,
    decoding: Decoding,
    drop_dangling: bool = False,
) -> None:
    def joined() -> Iterator[bytes]:
        for path in paths:
            reader = Reader(path, decoding, passes_through=True)
            chunks = marker.undo(reader, drop_dangling)
            yield from reader.as_it_was_saved(chunks) if len(paths) == 1 else chunks

    write_chunks(joined(), output)


def words_of(paths: Sequence[Path], decoding: Decoding, progress: Progress) -> Iterator[list[str]]:
    """The tokens between white space, in batches as they come."""
    for path in paths:
        for block, _ in blocks_of_tokens(Reader(path, decoding, progress)):
            yield split_at_spaces(block.decode("utf-8", "surrogateescape"))


def write_chunks(chunks: Iterable[bytes], output: Path) -> None:
    with open_output(output) as stream:
        for chunk in chunks:
            stream.write(chunk)
            stream.flush()  # whoever feeds us a line may be waiting for the answer


def outputs_in(folder: Path, paths: Sequence[Path]) -> dict[str, str]:
    """Where each input's result goes: under its own name, less any suffix of compression."""
    sources = [os.path.abspath(path) for path in paths]
    outputs: dict[str, str] = {}
    taken = {_comparable(os.path.realpath(source)) for source in sources}
    for source, relative in relative_names(sources).items():
        name, suffix = os.path.splitext(relative)
        target = os.path.realpath(
            os.path.join(folder, name + suffix * (suffix.lower() not in COMPRESSED_SUFFIXES))
        )
        if _comparable(target) in taken:
            raise MorfcatError(
                f"the result for {source} would overwrite {target}. "
                "Choose another folder, or rename the file."
            )
        taken.add(_comparable(target))
        outputs[source] = target
    for target in outputs.values():
        make_folder(os.path.dirname(target))
    return outputs


def _comparable(path: str) -> str:
    """The disks of Windows and macOS mostly take A.txt and a.txt for one file."""
    return path.lower() if sys.platform in ("win32", "darwin") else path


def relative_names(sources: Sequence[str]) -> dict[str, str]:
    """Each absolute path, from the folder that they share. On several drives, from the drive."""
    drives = [os.path.splitdrive(source) for source in sources]
    if len({os.path.normcase(drive) for drive, _ in drives}) == 1:
        root = os.path.commonpath([os.path.dirname(source) for source in sources])
        return {source: os.path.relpath(source, root) for source in sources}
    names = (re.sub(r"^[\\/?.]+|:", "", drive) + rest for drive, rest in drives)
    return dict(zip(sources, names, strict=True))


def names_a_folder(path: str) -> bool:
    return os.path.isdir(path) or path.endswith(("/", os.sep))


def make_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise MorfcatError(
            f"cannot make the folder {folder}: {error.strerror}. Choose another path."
        ) from None
