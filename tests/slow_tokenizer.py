"""The slow twin of the compiled tokenizer, made of regular expressions."""

from functools import cache

import regex

KEPT_WHOLE = "|".join(
    (
        r"(?<![\p{L}\d])(?:[A-Za-z][A-Za-z\d+]{1,15}://|[Ww]{3}\.|[Mm][Aa][Ii][Ll][Tt][Oo]:)\S+",
        r"(?<![\w.+%-])[\w.+%-]{1,64}+@[\w-]{1,63}+(?:\.[\w-]{1,63}+)+",
        r"(?<![\w.-])(?:[a-z\d-]{1,63}+\.){1,5}(?:com|org|net|edu|gov)\b\S*",
        r"</?[\p{L}_!][^\s<>]{0,80}>",
        r"\[[\p{L}_-]{1,40}\]",
        r"&[a-zA-Z]{2,8};",
    )
)
NUMBER = r"[-+−$€£]?\d++(?:[-.,:/'’]\d++)*+%?"
CODE = r"(?<![\p{L}\p{M}])[\p{Latin}\p{M}]*+\d[\p{Latin}\p{M}\d]*+"
EXTENDS = r"\p{GCB=Extend}\p{GCB=SpacingMark}\p{GCB=ZWJ}\p{M}\u00ad\u2060"
HYPHENS = "\u2010\u2011\u058a\u05be"
MONGOLIAN = r"[\p{L}&&\p{Mongolian}]"
WHOLE = regex.compile(rf"\p{{P}}*?(?:{KEPT_WHOLE}|{NUMBER})\p{{P}}*", regex.V1)
ENTRY = regex.compile(
    rf"(?:[^\s\x1c-\x1f]|(?<={MONGOLIAN}\p{{M}}*)\u202f(?={MONGOLIAN}))+", regex.V1
)


@cache
def inner_signs():
    """Every sign that some model may have inside a word."""
    classes = ["MidLetter", "MidNumLet", "Format", "ALetter", "Single_Quote", "Double_Quote"]
    listed = "".join(rf"\p{{WB={name}}}" for name in classes) + HYPHENS + "´‿⁀”\u202f"
    everything = "".join(map(chr, [*range(0x20000), *range(0xE0000, 0xE0100)]))
    return "".join(regex.findall(rf"(?V1)[[{listed}]--[\p{{L}}\p{{Nl}}\p{{So}}]]", everything))


@cache
def word_pattern(letters, met):
    """`met` are the inner signs that the model has met, if they are to count at all."""
    signs = regex.escape(letters, special_only=False)
    letter = rf"[\p{{L}}{signs}]"
    met = f"[[{regex.escape(met + chr(0x10FFFF), special_only=False)}]--{letter}]"
    trailing = rf"[[\p{{WB=ALetter}}--[\p{{Nl}}\p{{So}}׳{HYPHENS}]]&&{met}]"
    extends = f"[{EXTENDS}{trailing}]"

    def after(kind):
        return rf"(?<={kind}[{extends}--{letter}]*)"

    def between(kind, sign):
        return rf"{after(kind)}[{sign}&&{met}](?={kind})(?!{KEPT_WHOLE})"

    alphabetic = rf"[[\p{{L}}&&[\p{{WB=ALetter}}\p{{WB=Hebrew_Letter}}]]{signs}]"
    hebrew, geresh = r"[\p{L}&&\p{WB=Hebrew_Letter}]", f"[['’׳]&&{met}]"
    middle = (
        r"[[\p{WB=MidLetter}\p{WB=MidNumLet}\p{WB=Format}´‿⁀]--[.\u2024\ufe13\ufe52\ufe55．：]]"
    )
    joiners = "['’-]", f"[[{HYPHENS}]&&{met}]", between(alphabetic, middle)
    joiners += between(hebrew, '["”׳]'), between(MONGOLIAN, "[\u202f]")
    run = f"(?:{letter}{extends}*+)++"
    word = rf"(?P<quoted>(?<={geresh}))?+{run}(?:(?:{'|'.join(joiners)}){run})*+"
    word += f"(?(quoted)|(?:{after(hebrew)}{geresh})?)"
    codes = [] if any(map(str.isdecimal, letters)) else [CODE]
    return regex.compile("|".join((KEPT_WHOLE, *codes, f"(?P<word>{word})")), regex.V1)


def word_spans(token, letters="", met=""):
    matches = word_pattern(letters, met).finditer(token)
    return [match.span() for match in matches if any(map(str.isalpha, match["word"] or ""))]


def stays_whole(word):
    return len(word) > 200 or bool(WHOLE.fullmatch(word))
