import pickle

import pytest

from conftest import EXAMPLES
from deduct import ElementaryNode, Error, Grammar, Parser, ReadError, ReadWarning

XMG = """<grammar><entry name="t"><family>f</family><tree><node type="anchor">
    <narg><fs><f name="cat"><sym value="S"/></f></fs></narg></node></tree></entry></grammar>"""
LEMMAS = """<mcgrammar><lemmas><lemma name="go" cat="S">
    <anchor tree_id="family[@name=f]"/></lemma></lemmas></mcgrammar>"""
MORPHS = '<mcgrammar><morphs><morph lex="a"><lemmaref name="go" cat="S"/></morph></morphs></mcgrammar>'


@pytest.mark.parametrize(
    ("name", "text", "weight"),
    [
        ("g.dtag", 'tree t weight 0.5 = (S "a")', 0.5),
        ("g.cfg", "S -> 'a' | 'b'", 1),
        ("g.pcfg", "S -> 'a' [0.25] | 'b' [0.75]", 0.25),
        ("g.tag", "tree t:\n  S { V+ }\nword 'a': t", 1),
    ],
)
def test_each_format_is_read_from_a_file_and_from_text(tmp_path, name, text, weight):
    (tmp_path / name).write_text(text)
    for grammar in Grammar.load(tmp_path / name), Grammar.load(str(tmp_path / name)), Grammar.from_text(text):
        assert [derivation.weight for derivation in Parser(grammar).parse("a")] == [weight]


@pytest.mark.parametrize(
    ("format", "text", "sentence", "weight"),
    [
        ("dtag", 'tree `a: b` weight 2 = (S "{" "}")', "{ }", 2),
        ("cfg", "S -> 'note' '[2]'", "note [2]", 1),
        ("cfg", "S -> '[' 'n' '=' 'pl' ']'", "[ n = pl ]", 1),
        ("pcfg", "S -> '[n=pl]' [0.5] | 'b' [0.5]", "[n=pl]", 0.5),
        ("pcfg", "S -> 'a' \\\n [0.5] | 'b' [0.5]", "a", 0.5),
        ("tulipac", "tree t:\n  S { V+ }\nword 'a': t", "a", 1),
    ],
)
def test_the_format_of_text_is_given_or_told_by_its_content(format, text, sentence, weight):
    for grammar in Grammar.from_text(text, format=format), Grammar.from_text(text):
        assert [derivation.weight for derivation in Parser(grammar).parse(sentence.split())] == [weight]


def test_a_given_format_is_not_guessed():
    with pytest.raises(ReadError, match="the format `pcfg`"):
        Grammar.from_text("S -> 'a' [1.0]", format="cfg")
    with pytest.raises(ValueError, match="format must be 'dtag'"):
        Grammar.from_text("S -> 'a'", format="bnf")


def test_xmg_takes_lemmas_and_morphs(tmp_path):
    for name, text in {"g.xml": XMG, "lemmas.xml": LEMMAS, "morphs.xml": MORPHS}.items():
        (tmp_path / name).write_text(text)
    lexicon = {"lemmas": tmp_path / "lemmas.xml", "morphs": tmp_path / "morphs.xml"}
    for grammar in Grammar.load(tmp_path / "g.xml", **lexicon), Grammar.from_text(XMG, **lexicon):
        assert str(Parser(grammar).best("a").derived) == "(S a)"
    assert Parser(Grammar.from_text(XMG, format="xmg", **lexicon)).recognize("a")


def test_start_labels_can_be_set():
    grammar = Grammar.load(EXAMPLES / "english.dtag", start="NP")
    assert grammar.start == ("NP",)
    assert Parser(grammar).recognize("the comet")
    assert Grammar.load(EXAMPLES / "english.dtag", start=["S", "NP"]).start == ("S", "NP")


def test_features_can_be_left_out():
    assert not Parser(Grammar.load(EXAMPLES / "agreement.dtag")).recognize("she sleep")
    assert Parser(Grammar.load(EXAMPLES / "agreement.dtag", features=False)).recognize("she sleep")


def test_a_bad_file_is_an_error_with_its_place(tmp_path):
    path = tmp_path / "bad.dtag"
    path.write_text('tree a = (S "a")\ntree b = (S "b"')
    with pytest.raises(ReadError, match="is not closed") as caught:
        Grammar.load(path)
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert isinstance(error, Error)
        assert (error.file, error.line, error.column) == (str(path), 2, 10)
        assert str(error).startswith(f"{path}:2:10: error:")


def test_bad_text_has_no_file_and_a_missing_file_no_line(tmp_path):
    with pytest.raises(ReadError) as caught:
        Grammar.from_text("S -> 'a'\nS -> 'b")
    assert (caught.value.file, caught.value.line) == (None, 2)
    with pytest.raises(ReadError, match="cannot read the file") as caught:
        Grammar.load(tmp_path / "missing.dtag")
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "missing.dtag"), None)


@pytest.mark.parametrize("text", ["", "\0", "tree t = " + "(S " * 100_000, "<a>" * 100_000], ids=range(4))
def test_text_that_is_no_grammar_is_an_error(text):
    with pytest.raises(ReadError):
        Grammar.from_text(text)


def test_a_warning_has_its_place_and_blames_the_caller():
    with pytest.warns(ReadWarning, match="`B` has no production") as caught:
        Grammar.from_text("S -> 'a'\nS -> B")
    [warning] = caught
    assert (warning.message.line, warning.message.column, warning.filename) == (2, 6, __file__)


def test_a_path_is_no_grammar():
    with pytest.raises(TypeError, match="Grammar.load"):
        Grammar("english.dtag")
    with pytest.raises(TypeError, match="Grammar.load"):
        Parser("english.dtag")


def test_the_trees_are_shown_by_name():
    grammar = Grammar.from_text('tree a = (S@OA{b} "a" "")  tree b weight 2 = (S@NA S* S!)')
    assert [(name, tree.weight) for name, tree in grammar.trees.items()] == [("a", 1), ("b", 2)]
    word, empty = ElementaryNode("a", "word", False, None, ()), ElementaryNode("", "empty", False, None, ())
    assert grammar.trees["a"].root == ElementaryNode("S", "inner", True, ("b",), (word, empty))
    root = grammar.trees["b"].root
    assert (root.adjoinable, [child.kind for child in root.children]) == ((), ["foot", "substitution"])
    assert "S↓" in grammar.trees["b"]._repr_svg_()


def test_a_string_is_tokenized_by_the_grammar():
    assert Grammar.load(EXAMPLES / "agreement.dtag").tokenize(" she  sleeps.") == ["she", "sleeps", "."]
