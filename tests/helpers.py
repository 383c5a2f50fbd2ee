"""Made-up languages, and ways to run the commands."""

import random
import subprocess
import sysconfig
from itertools import combinations, pairwise
from pathlib import Path

import numpy as np

from morfessor_cat.core.text.wordlist import WordList

ROOT = Path(__file__).resolve().parent.parent
CORPORA = ROOT / "corpora"
PREFIXES = ("zu", "wex")
SUFFIXES = ("iq", "ohy", "ajc", "ef")


def made_up_stems(count, seed=0):
    generator = random.Random(seed)
    stems = set()
    while len(stems) < count:
        letters = ("bdgklmnprstv", "aeiou") * 4
        stems.add("".join(map(generator.choice, letters[: generator.choice((5, 7))])))
    return sorted(stems)


def made_up_language(stems=200, seed=0):
    """Each word with its morphs and their categories."""
    generator = random.Random(seed)
    words = {}
    for stem in made_up_stems(stems, seed):
        for _ in range(8):
            tagged = [(stem, "STM")]
            if generator.random() < 0.35:
                tagged.insert(0, (generator.choice(PREFIXES), "PRE"))
            if generator.random() < 0.75:
                tagged.append((generator.choice(SUFFIXES), "SUF"))
            words["".join(morph for morph, _ in tagged)] = tagged
    return words


def random_words(seed, count=40, letters="abc", longest=7, dampening="none"):
    generator = random.Random(seed)
    counts = {
        "".join(generator.choices(letters, k=generator.randint(1, longest))): generator.randint(
            1, 9
        )
        for _ in range(count)
    }
    return WordList.from_counts(counts, dampening)


def random_starts(words, seed, share=0.3):
    cuts = np.random.default_rng(seed).random(len(words.strings.units)) < share
    return cuts.astype(np.uint8) | words.strings.whole()


def morphs_of(words, starts):
    """Each word's morphs."""
    morphs = iter(words.alphabet.unpack(words.strings.cut(starts)))
    ends = pairwise(words.strings.offsets)
    return [[next(morphs) for _ in range(np.count_nonzero(starts[a:b]))] for a, b in ends]


def all_cuts(length):
    return [c for n in range(length) for c in combinations(range(1, length), n)]


def english_counts(count):
    lines = (CORPORA / "english.txt").read_text("utf-8").splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    return {word: int(number) for number, word in rows[:count]}


def quickly(kind):
    """Options that spare the adaptor model the many sweeps that it gives a short list."""
    return {"sweeps": 8} if kind == "adaptor" else {}


def tagged(model, word):
    return [(leaf.text, leaf.category) for leaf in model.parse(word).leaves()]


def command(name, *arguments):
    return [str(Path(sysconfig.get_path("scripts"), f"morfcat-{name}")), *map(str, arguments)]


def run(name, *arguments, stdin=b"", status=0, **options):
    """Run a command as a user would. `out` and `err` of the result are text."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    result = subprocess.run(
        command(name, *arguments), input=data, capture_output=True, timeout=120, **options
    )
    result.out, result.err = result.stdout.decode(errors="replace"), result.stderr.decode()
    assert "Traceback" not in result.err, result.err
    assert result.returncode == status, result.err
    return result


def error_of(name, *arguments, status=1, **options):
    """The one error message of a command that must fail."""
    lines = run(name, *arguments, status=status, **options).err.splitlines()
    assert [line for line in lines if "error:" in line] == lines[-1:]
    return lines[-1]
