"""Damaged and random bytes end in a result or in our own error. FUZZ_ROUNDS sets how many."""

import contextlib
import gzip
import os
import pickle
import random

import morfessor
import numpy as np
from helpers import CORPORA, ROOT

import morfessor_cat as mc
from morfessor_cat.core.text.markers import Marker
from morfessor_cat.io.corpus.gold import read_analyses
from morfessor_cat.io.formats import container
from morfessor_cat.io.legacy.migration import from_version_1
from morfessor_cat.io.stream.rendering import Renderer, Style

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 300))
MODELS = [path.read_bytes() for path in sorted((ROOT / "tests" / "fixtures").glob("*.morfcat"))]


def damaged(data, generator):
    data = bytearray(data)
    if generator.random() < 0.1:
        return generator.randbytes(generator.randrange(200))
    for _ in range(generator.randint(1, 4)):
        at = generator.randrange(len(data) + 1)
        junk = generator.choice(
            [generator.randbytes(generator.randrange(3)), *(bytes([b]) for b in b'\n\r\t ,;"#+/09')]
        )
        data[at : at + generator.choice((0, 1, 1, 1, 9, 9999))] = junk
    return bytes(data)


def use(path):
    """A file is refused as it loads, or else all of it works."""
    try:
        model = mc.load(path)
    except mc.MorfcatError:
        return
    for word in ("walked", "un-zorping", "é"):
        assert "".join(model.segment(word)) == model.parse(word).text == word
        assert model.nbest(word, 2)
    assert model.lexicon()
    if model.settings["chains"]:
        assert model.analyze("stopped").morphemes


def test_model_readers(write):
    generator, theirs = random.Random(0), morfessor.BaselineModel()
    theirs.load_data([(1, word) for word in ("walk", "walked", "talk", "talked", "talks")])
    theirs.train_batch()
    samples = [
        MODELS[0],
        pickle.dumps(theirs),
        pickle.dumps(theirs, 2),
        b"2 un + do\n1 do + es\n",
        b"2 un/PRE + do/STM\n",
    ]
    for _ in range(3 * ROUNDS):
        use(write(damaged(generator.choice(samples), generator)))


def test_nonsense_under_a_good_checksum(write):
    generator = random.Random(1)
    for _ in range(ROUNDS):
        version, header, arrays = container.unpack(generator.choice(MODELS), "")
        if version == 1:
            header, arrays = from_version_1(header, arrays)
        if generator.random() < 0.3:
            holder = header
            while (
                isinstance(inner := holder[key := generator.choice(list(holder))], dict)
                and inner
                and generator.random() < 0.8
            ):
                holder = inner
            holder[key] = generator.choice(
                [None, -1, 0, 1e300, "", "x", [], [[]], {}, {"a": [5, 1]}, True]
            )
        else:
            array = arrays[name := generator.choice(list(arrays))]
            array = array.astype(float if array.dtype.kind == "f" else np.int64)
            odd = (
                [np.nan, np.inf, -1e300, 0]
                if array.dtype.kind == "f"
                else [-2, -1, 0, 1, 3, 5, 200, 2**40]
            )
            if array.size:
                array.flat[generator.randrange(array.size)] = generator.choice(odd)
            arrays[name] = generator.choice([array, array, array, array[:-1], array.ravel()])
        use(write(container.pack(header, arrays)))


def test_list_and_gold_readers(write):
    generator = random.Random(2)
    rows = (CORPORA / "finnish.txt").read_text("utf-8")[:900]
    texts = [
        rows,
        rows.replace(" ", ";"),
        'word,count\n"a",1\n"b,c","1,000"\n',
        "cats\tcat s, cats\ndogs\tdog s\n",
    ]
    samples = [
        text.encode(encoding) for text in texts for encoding in ("utf-8", "utf-16", "latin-1")
    ]
    for _ in range(2 * ROUNDS):
        path = write(damaged(generator.choice([*samples, gzip.compress(samples[0])]), generator))
        with contextlib.suppress(mc.MorfcatError):
            assert mc.train(
                path, "baseline", errors=generator.choice(["strict", "replace", "surrogateescape"])
            ).lexicon()
        with contextlib.suppress(mc.MorfcatError):
            assert read_analyses(path)


def test_stream_scanner(each_model):
    generator = random.Random(3)
    text = (CORPORA / "story.txt").read_bytes()[:300] + "äö 猫s 👩‍👩‍👧 @@ किताबों".encode()
    marked, table = (
        Renderer(each_model._segmenter, "", Style(format=name)) for name in ("text", "tsv")
    )
    for _ in range(ROUNDS):
        data = damaged(text, generator)
        assert b"".join(Marker().undo(marked.render([data]))) == data
        rows = b"".join(table.render([data])).decode(errors="surrogateescape").split("\n")[:-1]
        assert [row.split("\t")[0] for row in rows] == data.decode(errors="surrogateescape").split()
