"""Which columns hold the words, the counts or the text."""

import json

import pytest
from in_process import counts_of, error_of, run

import morfessor_cat as mc

COUNTS = {"the": 51200, "walk": 18400, "café": 1530, "walking": 1200, "talk": 910, "word": 910}
COUNTS |= {"don't": 410, "paints": 44, "zoo": 3}
SENTENCES = [
    "The keeper walked to the café, and noted the weather.",
    "She walks and he walked; they were naïve.",
    '"Hello there, said the painter',
    "Go.",
    'Keepers keep keeping their "notebooks"',
    "It was dark, cold and kind.",
]


def listed(form, header=""):
    ranks = list(COUNTS.values())
    return header + "".join(
        form.format(
            w=word,
            n=count,
            row=row,
            rank=ranks.index(count) + 1,
            index=5 * row % 9,
            length=len(word),
            lemma=word[:4].replace("talk", "walk"),
            pos=("NOUN", "VERB")[row % 2],
            docs=1 + count // (7 + row),
            share=count / 7,
        )
        + "\n"
        for row, (word, count) in enumerate(COUNTS.items(), 1)
    )


def tabled(form, header=""):
    return header + "".join(
        form.format(
            s=sentence,
            quoted='"' + sentence.replace('"', '""').replace(" and ", "\n\nand ") + '"',
            json=json.dumps(sentence),
            id=1279 + 3 * row,
            label=("pos", "neg")[row % 2],
            user=f"user{'abcdef'[row]}",
        )
        + "\n"
        for row, sentence in enumerate(SENTENCES)
    )


@pytest.mark.parametrize(
    ("form", "header"),
    [
        ("{pos},{w},{n}", "pos,word,count\n"),
        ("{pos},{w},{n}", ""),
        ("{n} {w} {pos}", ""),
        ("{lemma}\t{w}\t{n}", ""),
        ("{w:.5}\t{w}\t{n}", ""),
        ("{rank}\t{w}\t{n}", "Rank\tWord\tFrequency\n"),
        ("{rank}\t{w}\t{n}", ""),
        ("{index},{w},{n}", ",word,count\n"),
        ("{index},{w},{n}", ""),
        ("{index},{w},{n}", ",0,1\n"),
        ("{w},{length},{n}", "word,length,count\n"),
        ("{w},{length},{n}", ""),
        ("{w};2024;{n:,}", ""),
        ("{w}\t{share:.3f}\t{n}", "word\tper_million\tcount\n"),
        ("{w}\t{share:.3f}\t{n}", ""),
        ("{w};{docs};{n}", "Wort;Dokumente;Häufigkeit\n"),
        ("{w},{docs},{n}", "word,doc_count,n\n"),
        ("{docs}\t{w}\t{n}", "# docs\tword\tcount\n"),
        ("{w}\t{n}\t{docs}\t{docs}", "Word\tFREQcount\tCDcount\tFREQlow\n"),
        ("{row}\t{w}\t{n}\t{docs}", "N\tWord\tFreq.\tTexts\n"),
        ("{w}\t{n}\tan example of {w} in use", ""),
        ("{w},{n:,}", "word,count\n"),
        ("{n:,},{w}", ""),
        ("{w}: {n}", ""),
        ("{row}. {w} ({n})", ""),
        ("{w} = {n}", ""),
        ("({w!r}, {n})", ""),
        ('"{w}" {n}', '"word" "n"\n'),
        ('"{index}" "{w}" {n}', '"word" "n"\n'),
        ("{w:12}{docs:9}{n:12}", "Word form    doc freq    Raw freq\n"),
        ("| {w} | {n} |", "| word | count |\n|---|---:|\n"),
        ("{w}\t{n}", "Corpus\t2024\nword\tcount\n"),
        ("{w} {n}", "Corpus 2024\n"),
        ("{w} {n}", "Word frequencies\n\nneno idadi\n"),
        ("{w}\t{n}", f"Total\t{sum(COUNTS.values())}\n"),
        ('{{"count": {n}, "word": "{w}"}}', ""),
        ('["{w}", {n}]', ""),
    ],
)
def test_the_counts_are_found(form, header):
    assert counts_of(listed(form, header)) == COUNTS


@pytest.mark.parametrize("indent", [None, 2])
def test_a_json_object_of_counts(indent):
    assert counts_of(json.dumps(COUNTS, indent=indent)) == COUNTS


def test_the_columns_are_announced():
    assert run("count", stdin=listed("{rank}\t{w}\t{n}", "Rank\tWord\tFreq\n")).err == (
        "Reading standard input as a word list (word count, separated by tabs) below 1 header "
        "line(s): words from column 2 (Word), counts from column 3 (Freq).\n"
        "Left out: any header or comments (24%). Read 76% of the letters of standard input.\n"
        "Counted 9 distinct words. The commonest: the walk café walking word talk don't paints "
        "zoo\n"
    )


@pytest.mark.parametrize(
    ("form", "header", "reason"),
    [
        ("{row}\t{w}", "rank\tword\n", "column 1 (rank) holds ranks"),
        ("{rank} {w}", "", "column 1 holds ranks"),
        ("{w},{length}", "", "column 2 holds the words' lengths"),
        ("{w}\t-{share:.2f}", "", "column 2 holds negative numbers"),
        ("{w},{docs}", "word,zipf\n", "column 2 (zipf) is named as something else"),
    ],
)
def test_other_numbers_are_no_counts(form, header, reason):
    assert counts_of(listed(form, header)) == dict.fromkeys(COUNTS, 1)
    assert f"each word counts once: {reason}" in run("count", stdin=listed(form, header)).err


@pytest.mark.parametrize(
    "form", ["{share:.2f}", "{share:.3f}", "{share:g}", "{share:e}", "{share}"]
)
@pytest.mark.parametrize("mark", ".,")
def test_frequencies_keep_their_proportions(form, mark):
    counts = counts_of(listed("{w};" + form).replace(".", mark))
    scale = counts["the"] / COUNTS["the"]
    assert {word: count / scale for word, count in counts.items()} == pytest.approx(COUNTS, 0.01)


def test_decimals_far_down_a_list_count_too():
    words = [f"w{chr(0x4E00 + n)}" for n in range(4000)]
    text = "".join(f"{word}\t{max(0, 3900 - n)}.125\n" for n, word in enumerate(words[2950:], 2950))
    counts = counts_of(text)
    assert (counts[words[2950]], counts[words[-1]]) == (950_125, 125)


@pytest.mark.parametrize(
    ("text", "readings", "flags"),
    [
        (
            listed("{w},{docs},{n}", "word,spoken,written\n"),
            "column 2 (spoken) or column 3 (written)",
            ("--count-column", "Written"),
        ),
        (listed("{w} {n} {docs}"), "column 2 or column 3", ("--count-column", "2")),
        (listed("x{w}\t{w}\t{n}"), "column 1 or column 2", ("--word-column", "2")),
        (
            listed("{w}\tsee {w}\t{n}", "word\ttext\tidadi\n"),
            "column 1 (word), or the text in column 2",
            ("--word-column", "word"),
        ),
    ],
    ids=range(4),
)
def test_two_readings_are_named_and_a_flag_chooses(text, readings, flags):
    message = error_of("count", stdin=text)
    assert readings in message
    assert flags[0] in message
    assert counts_of(text, *flags) == COUNTS


def test_flags_overrule_the_header():
    text = listed("{w},{pos},{n}", "word,aina,count\n")
    assert counts_of(text, "--count-column", "none") == dict.fromkeys(COUNTS, 1)
    assert counts_of(text, "--word-column", "aina") == {"VERB": 54053, "NOUN": 20554}
    assert "has: word, aina, count" in error_of("count", "--word-column", "form", stdin=text)
    assert "up to 3" in error_of("count", "--count-column", "4", stdin=text)


def test_the_options_of_train(write):
    def words(text, **options):
        learned = mc.train(write(text), "baseline", **options)._learned.words
        return dict(zip(learned.spellings, learned.counts.tolist(), strict=True))

    assert words(listed("x{w},{w},{docs},{n}"), word_column=2, count_column=4) == COUNTS
    assert words("a\tb\none two\tthree four\n", text_column="b") == {"three": 1, "four": 1}
    with pytest.raises(mc.MorfcatError, match="a number from 1"):
        words("a 1", word_column=-1)


@pytest.mark.parametrize("count", ["n/a", "NaN", "", "#DIV/0!", "about 5"])
@pytest.mark.parametrize("header", ["", "word\tcount\n", "neno\tidadi\n"])
def test_a_flawed_first_row_is_named(count, header):
    message = error_of("count", stdin=listed("{w}\t{n}", f"{header}cats\t{count}\n"))
    assert f"line {1 + bool(header)}: the count {count!r}" in message


def test_a_row_with_a_number_too_many_is_named():
    assert "line 10" in error_of("count", stdin=listed("{w},{n}") + "cats,12,50\n")


@pytest.mark.parametrize("flags", [(), ("--traindata-list",)])
def test_a_row_without_a_count_has_one(flags):
    text = "teapot\n10 teacup\nhouse\n24 teaspoons\n7 houses\nhut\n"
    counted = {"teaspoons": 24, "teacup": 10, "houses": 7}
    assert counts_of(text, *flags) == counted | {"teapot": 1, "house": 1, "hut": 1}


def test_morfessors_lists_may_have_a_count_on_any_row():
    bare = {f"w{chr(0x4E00 + n)}": 1 for n in range(9000)}
    text = "\n".join(bare) + "\n10 teacup\n"
    assert counts_of(text, "--traindata-list") == bare | {"teacup": 10}
    assert counts_of(listed("{n} {w}") + "hut\n", "--traindata-list") == COUNTS | {"hut": 1}


@pytest.mark.parametrize(
    "text",
    [
        "word,count\n",
        listed(",{pos},{n}", "word,pos,count\n"),
        tabled("{id},{label}", "id,label\n"),
    ],
)
def test_a_table_without_words_is_refused(text):
    error_of("count", stdin=text)


@pytest.mark.parametrize(
    ("form", "header"),
    [
        ("{id}\teng\t{s}", ""),
        ("{id}\t{user}\t{s}", ""),
        ("{label}\t{s}", ""),
        ("{s}\t{label}", ""),
        ("utt_{id}|{s}", ""),
        ("{id},{label},{quoted}", "id,label,text\n"),
        ("{id},{label},{s}", "id,label,text\n"),
        ("{quoted},{label}", "review,sentiment\n"),
        ("{id};{user};{quoted}", "nambari;nani;nini\n"),
        ("{quoted}\tA title here\t{id}", "text\ttitle\tlikes\n"),
        ('{{"id": {id}, "word": "{label}", "title": "A title", "text": {json}}}', ""),
        ('{{"meta": {{"user": "{user}"}}, "doc": {{"body": {json}}}}}', ""),
    ],
)
def test_the_column_of_sentences_is_the_text(form, header):
    assert counts_of(tabled(form, header)) == counts_of(tabled("{s}"), "--input-format", "text")


def test_a_row_may_be_longer_than_any_buffer():
    text = "walked " * 400_000
    for table in (
        f'id,text\n1,"{text}"\n2,"on, on"\n',
        json.dumps({"text": text}) + '\n{"text": "on on"}',
    ):
        assert counts_of(table) == {"walked": 400_000, "on": 2}


def test_several_columns_of_text():
    text = "1\tone two\tthree four\n2\tone five\tsix four\n"
    assert "column 2 or column 3" in error_of("count", stdin=text)
    assert counts_of(text, "--text-column", "3") == {"four": 2, "three": 1, "six": 1}
    assert counts_of(text, "--text-column", "2,3") == counts_of(text, "--input-format", "text")
    assert counts_of(tabled("{user} {s}"), "--text-column", "2-") == counts_of(tabled("{s}"))


@pytest.mark.parametrize(
    "text",
    [
        tabled("Well, {s}"),
        tabled("{user}: {s}"),
        tabled("{s}\tand {s}"),
        "Roses are red,\nviolets are blue,\nsugar is sweet,\nand so\nare you,\n",
        "walk,walks,walked\ngo,goes,went\nsee,sees,saw\n",
        "big dogs\nsmall cats\nthe word\nword count\nred hats\n",
        "word, text and more\nfoo, bar baz\n",
        "We cut each word, and give its analysis, too.\nThe next word, as we saw, is long.\n",
        "Of 10,000, 50,000, and 250,000 words, most are rare, or so we found.\n",
        "print(word, length);\n",
        "A long paragraph comes first. " * 9 + "\nword\tcount\ncats\t5\n",
        "[noise] hello there\n{laughs} well then\n",
    ],
    ids=range(12),
)
def test_prose_loses_no_word_to_a_column(text):
    assert counts_of(text) == counts_of(text, "--input-format", "text")


def test_faults_in_json_lines():
    text = tabled('{{"text": {json}}}')
    assert "line 7: this is not valid JSON" in error_of("count", stdin=text + '{"text": "cut of')
    assert "2 row(s)" in run("count", stdin=text + '{"text": null}\n{"other": "x"}\n').err
    pairs = '{"pair": {"en": "one two", "de": "eins zwei"}}\n'
    assert "(pair.en) or column 2 (pair.de)" in error_of("count", stdin=pairs)
    assert counts_of(pairs, "--text-column", "pair.de") == {"eins": 1, "zwei": 1}


def test_conllu_gives_the_forms_as_they_were_written():
    tokens = ["1 Geht gehen", "2-3 zum _", "2 zu zu", "3 dem der", "3.1 ging gehen", "4 Haus Haus"]
    tokens += ['5 " "', "", "1 Haus Haus", "2 steht stehen"]
    rows = (token and token.replace(" ", "\t") + "\tNOUN\t_\t_\t0\troot\t_\t_" for token in tokens)
    text = "# sent_id = first\n" + "\n".join(rows) + "\n"
    assert counts_of(text) == {"Haus": 2, "Geht": 1, "zum": 1, "steht": 1}
    lemmas = {"Haus": 2, "gehen": 1, "zu": 1, "der": 1, "stehen": 1}
    assert counts_of(text, "--text-column", "lemma") == lemmas
    assert "line 12" in error_of("count", "--input-format", "conllu", stdin=text + "3\tcut\n")


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("1 the\n1 walk + ed\n2 dog + s\n", "-l"),
        ("# Output from Morfessor Baseline\n1 the\n", "-l"),
        ("1 the/STM\n2 dog/STM + s/SUF\n", "-l"),
        (b"\x89morfcat\x01\0\0\0", "-l"),
        ("walked\twalk ed\nthe\tthe\ndogs\tdog s, dogs\n", "-A"),
        ("walked walk ed\ndogs dog s\n", "-A"),
        ("walked\twalk @@ed\t100\ndogs\tdog @@s\t100\n", "-A"),
        ("walked\twalk_V +PAST\ndogs\tdog_N +PL\n", "-A"),
        ("word,root\nwent,go\n", "-A"),
    ],
)
def test_models_and_gold_files_are_not_learned_from(text, flag, tmp_path):
    assert f"with {flag}" in error_of("train", "-s", tmp_path / "m", stdin=text)


@pytest.mark.parametrize("text", ["walked\twalk ed\ndogs\tdog s\n", "walked walk ed\ndogs dog s\n"])
def test_the_words_of_a_gold_file_can_be_had(text):
    assert counts_of(text, "--word-column", "1") == {"walked": 1, "dogs": 1}


def test_names_of_files_are_pointed_out(write, caplog):
    paths = [write("walked\n", "a"), write("dogs\n", "b")]
    assert mc.train(iter(paths), "baseline")._learned.words.spellings == ["dogs", "walked"]
    mc.train(["walked", "dogs"], "baseline")
    assert not caplog.text
    for names in (map(str, paths), ["gone.txt", "lost.txt"]):
        caplog.clear()
        mc.train(names, "baseline")
        assert "are names of files" in caplog.text


@pytest.mark.parametrize("form", ["{}\n", "1 {}\n", "{}\t1\n"])
def test_a_mongolian_suffix_stays_with_its_word(form):
    words = ["ᠨᠣᠮ\u202fᠤᠨ", "ᠭᠡᠷ\u202fᠢ", "ᠨᠣᠮ"]
    lines = run("count", stdin="".join(map(form.format, words))).out.splitlines()
    assert sorted(lines) == sorted(f"1 {word}" for word in words)
