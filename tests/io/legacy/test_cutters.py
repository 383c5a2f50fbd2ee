"""The kernels of the old cutters, against slow twins."""

import math
import random
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from helpers import english_counts

import morfessor_cat as mc
from morfessor_cat.core.decoding.gaps import GapCutter
from morfessor_cat.io.legacy._cutters import MEASURE_NAMES, key_of, threshold_for
from morfessor_cat.io.legacy.cutters import TaggerCutter


def expected_score(shares, cuts):
    """Precision plus recall, over every way that the true cuts could lie."""
    total = 0
    for truth in product((0, 1), repeat=len(shares)):
        chance = math.prod(p if true else 1 - p for p, true in zip(shares, truth, strict=True))
        hits = sum(truth[at] for at in cuts)
        precision, recall = hits / len(cuts) if cuts else 1, hits / sum(truth) if any(truth) else 1
        total += chance * (precision + recall)
    return total


def test_the_chosen_cuts_have_the_best_expected_score():
    generator, sizes = random.Random(0), set()
    for _ in range(150):
        shares = [generator.random() ** 2 for _ in range(generator.randint(1, 6))]
        threshold = threshold_for(np.array([1, *shares]))
        chosen = [at for at, share in enumerate(shares) if share >= threshold]
        ranked = sorted(range(len(shares)), key=shares.__getitem__, reverse=True)
        best = max(expected_score(shares, ranked[:size]) for size in range(len(shares) + 1))
        assert expected_score(shares, chosen) == pytest.approx(best)
        sizes.add(len(chosen))
    assert sizes >= {0, 1, 2, 3}


def slow_features(word, shares, spans, words):
    """For each gap: the names of the tagger's features, and its measures."""
    size, padded, shares = len(word), f"\t{word}\t", [0, *shares[1:], 0]
    levels = [math.ceil(6 * share) for share in shares]
    heads = [word[:at] in words for at in range(size + 1)]
    fans = [math.log1p(sum(w.startswith(word[:at]) for w in words)) for at in range(size + 1)]
    backs = [math.log1p(sum(w.endswith(word[at:]) for w in words)) for at in range(size + 1)]
    morphs = [span for span in spans for _ in range(span[0], span[1])]
    for at in range(1, size):
        left = [padded[at + 1 - n : at + 1] for n in range(1, min(5, at + 1) + 1)]
        right = [padded[at + 1 : at + 1 + n] for n in range(1, min(5, size - at + 1) + 1)]
        (start, _, before), (first, end, after) = morphs[at - 1], morphs[at]
        place, head, tail = f"{first == at:d}{before}{after}", heads[at], word[at:] in words
        names = {
            *("bias", f"place {place}", f"place {place} {min(at - start, 5)} {min(end - at, 5)}"),
            *(f"left {text}" for text in left),
            *(f"right {text}" for text in right),
            *(f"around {a} {b}" for a in left[:2] for b in right[:2]),
            *(f"level {levels[at]} {s}" for s in ("", f"left {left[0]}", f"right {right[0]}")),
            f"level before {levels[at - 1]} {left[0]}",
            f"level after {levels[at + 1]} {right[0]}",
            f"morph before {place} {word[start:at]}",
            f"morph after {place} {word[at:end]}",
            *(f"head {head:d} {min(at, 7)}", f"head {head:d} right {right[1]}"),
            f"tail {tail:d} {min(size - at, 7)}",
            f"both {head:d}{tail:d} {min(at, size - at, 4)}",
            f"heads near {heads[at - 1]:d}{head:d}{heads[at + 1]:d}",
        }
        measures = [
            *(2 * shares[at + step] for step in (0, -1, 1)),
            *(fans[at] - fans[at + 1], fans[at - 1] - fans[at]),
            *(backs[at] - backs[at - 1], backs[at + 1] - backs[at]),
            math.log((shares[at] + 0.01) / (1.01 - shares[at])),
        ]
        yield dict.fromkeys(names, 1) | dict(zip(MEASURE_NAMES, measures, strict=True))


@pytest.mark.parametrize("kind", ["baseline", "cat-ml", "adaptor"])
def test_the_tagger_weighs_the_features_that_their_names_say(kind):
    options = {"refine": False, "sweeps": 2} if kind == "adaptor" else {}
    learned = mc.train(english_counts(500), kind, **options)._learned
    plain, words, described = learned.segmenter(), set(learned.words.spellings), {}
    for word in ("years", "things", "unworkings", "at", "reopenedly"):
        piece = plain.speller.piece(list(word))
        cuts, shares = plain.decoder.cuts(piece), plain.decoder.cut_probabilities(piece)
        tagged = zip(
            pairwise((0, *cuts, len(word))), plain.decoder.categories(piece, cuts), strict=True
        )
        spans = [(*span, tag) for span, tag in tagged]
        described[word] = list(slow_features(word, shares, spans, words))
    generator = random.Random(0)
    names = sorted({name for gaps in described.values() for gap in gaps for name in gap})
    weights = {name: generator.uniform(-0.4, 0.4) for name in names}
    no_votes = GapCutter(shares=np.zeros(0, np.uint8))
    under = learned.cutter if kind == "adaptor" else no_votes
    tagger = TaggerCutter(
        under.known,
        under=under,
        words=learned.words,
        keys=np.array(list(map(key_of, weights)), np.uint64),
        weights=np.float32(list(weights.values())),
    )
    taught = replace(learned, cutter=tagger).segmenter()
    for word, features in described.items():
        odds = np.array([sum(weights[name] * x for name, x in gap.items()) for gap in features])
        found = taught.cut_probabilities(taught.speller.read(word))
        assert found == pytest.approx(1 / (1 + np.exp(-odds)), abs=1e-5)
