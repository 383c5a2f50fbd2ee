"""Rebuilds the word lists in corpora/ from wordfreq. Needs the `languages` extra."""

from pathlib import Path

from morfessor_cat.io.corpus.counting import count_lines
from morfessor_cat.languages.word_lists import word_counts

LANGUAGES = {"en": "english", "fi": "finnish", "tr": "turkish"}
WORDS = 30_000


def main() -> None:
    folder = Path(__file__).resolve().parent.parent / "corpora"
    for code, name in LANGUAGES.items():
        counts, credit = word_counts(code, WORDS)
        header = (
            f"# The {WORDS:,} commonest {name.title()} words, counted per 100 million tokens.\n"
            f"# Adapted from {credit}\n"
            "# This list has the same licence: https://creativecommons.org/licenses/by-sa/4.0/\n"
        )
        text = header + "".join(count_lines(counts))
        (folder / f"{name}.txt").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
