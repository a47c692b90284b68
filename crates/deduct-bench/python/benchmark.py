"""benchmark.py [COMMAND]: the module `deduct` beside NLTK, and beside the command.

It reads grammars and sentences from the folder `$DEDUCT_DATA`. COMMAND is `target/release/deduct` by default.
"""

import json
import os
import subprocess
import sys
import time
import warnings
from pathlib import Path

import deduct
import nltk

HERE = Path(__file__).resolve().parent
ROUNDS = 5

# The two fastest of NLTK's chart parsers on CommandTalk.
PEERS = [nltk.parse.LeftCornerChartParser, nltk.parse.earleychart.IncrementalLeftCornerChartParser]


def data(name: str) -> Path:
    return Path(os.environ["DEDUCT_DATA"], name)


def sentences(name: str) -> list[str]:
    lines = data(name).read_text("utf-8").splitlines()
    return [line.split("\t")[0] for line in lines if line and not line.startswith("#")]


def count_with_nltk(peer: type, path: Path, corpus: list[list[str]]) -> tuple[list[float], float, float]:
    """The counts, and the seconds for loading and for filling the charts. Listing the trees is not timed."""
    began = time.perf_counter()
    grammar = nltk.CFG.fromstring(path.read_text("latin-1"))
    parser = peer(grammar)
    loading, parsing = time.perf_counter() - began, 0.0
    counts: list[float] = []
    for tokens in corpus:
        try:
            grammar.check_coverage(tokens)
        except ValueError:
            counts.append(0)
            continue
        began = time.perf_counter()
        chart = parser.chart_parse(tokens)
        parsing += time.perf_counter() - began
        counts.append(sum(1 for _ in chart.parses(grammar.start())))
    return counts, loading, parsing


def count_with_deduct(path: Path, corpus: list[list[str]]) -> tuple[list[float], float, float]:
    """The same. Loading lasts until the first answer, so it includes binarising."""
    began = time.perf_counter()
    parser = deduct.Parser(deduct.Grammar.load(path))
    parser.count([])
    loaded = time.perf_counter()
    counts = [parser.count(tokens) for tokens in corpus]
    return counts, loaded - began, time.perf_counter() - loaded


def against_nltk() -> None:
    path = data("grammars/cfg/commandtalk.cfg")
    corpus = [sentence.split() for sentence in sentences("cases/cfg/commandtalk.tsv")]

    print("| NLTK's parser | loading | deduct | counting | deduct | ratio |")
    print("| --- | --: | --: | --: | --: | --: |")
    for peer in PEERS:
        rounds = [count_with_deduct(path, corpus) for _ in range(ROUNDS)]
        expected, their_loading, theirs = count_with_nltk(peer, path, corpus)
        assert all(counts == expected for counts, _, _ in rounds)
        loading, ours = min(each[1] for each in rounds), min(each[2] for each in rounds)
        print(f"| `{peer.__name__}` | {their_loading:.2f} s | {loading:.2f} s ", end="")
        print(f"| {theirs:.1f} s | {ours:.3f} s | {theirs / ours:.0f}× |")


def timed(command: list[str], text: str) -> tuple[list[str], float]:
    """The lines that a process prints, and the seconds from its start to its end."""
    began = time.perf_counter()
    child = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    return child.stdout.splitlines(), time.perf_counter() - began


def against_the_command(program: str) -> None:
    grammar = str(data("grammars/cfg/gum.pcfg"))
    text = "\n".join(sentences("bench/cky-baseline/gum.tsv"))
    command = [program, "parse", "--pretokenized", "--only=best", "--output=jsonl", "--grammar", grammar]

    print("| gum.pcfg | command | Python | Python ÷ command |\n| --- | --: | --: | --: |")
    for work, jobs in [("`best`, 1 thread", "1"), ("`parse_many`, 2 threads", "2")]:
        theirs = ours = float("inf")
        for _ in range(ROUNDS):
            expected, seconds = timed([*command, "--jobs", jobs], text)
            theirs = min(theirs, seconds)
            lines, seconds = timed([sys.executable, str(HERE / "best_trees.py"), grammar, jobs], text)
            ours = min(ours, seconds)
            for line, answer in zip(lines, expected, strict=True):
                ln_weight, *trees = line.split("\t")
                [best] = json.loads(answer)["best"]
                assert (float(ln_weight), trees) == (best["ln_weight"], [best["derivation"], best["derived"]])
        print(f"| {work} | {theirs:.2f} s | {ours:.2f} s | {ours / theirs:.2f} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", deduct.ReadWarning)
    against_nltk()
    print()
    against_the_command(sys.argv[1] if len(sys.argv) > 1 else str(HERE / "../../../target/release/deduct"))
