"""best_trees.py GRAMMAR JOBS < SENTENCES: prints what `deduct parse --only best` does, in short."""

import sys
from collections.abc import Iterable

import deduct

grammar, jobs = sys.argv[1], int(sys.argv[2])
parser = deduct.Parser(deduct.Grammar.load(grammar))
sentences = (line.split() for line in sys.stdin)
answers: Iterable[deduct.Derivation | None]
if jobs == 1:
    answers = map(parser.best, sentences)
else:
    answers = parser.parse_many(sentences, only="best", jobs=jobs)
for best in answers:
    assert best is not None
    print(best.ln_weight, best, best.derived, sep="\t")
