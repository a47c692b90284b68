"""Parses a corpus on Spark, and saves one JSON object for each sentence.

    spark-submit examples/spark.py /full/path/deduct /full/path/grammar corpus.txt answers

Every executor needs the program and the grammar at those paths. Further arguments go to `deduct parse`.
"""

import shlex
import sys

from pyspark import SparkContext


def main(deduct: str, grammar: str, corpus: str, answers: str, *options: str) -> None:
    # The program needs its full path, since `pipe` gives it an empty environment.
    parse = [deduct, "parse", "--grammar", grammar, "--jobs", "1", "--output", "jsonl", *options]
    # Status 1 only says that a sentence met a limit. `pipe` runs no shell that could forgive it.
    command = shlex.join(["sh", "-c", f"{shlex.join(parse)} || [ $? = 1 ]"])
    with SparkContext(appName="deduct") as spark:
        # Without `checkCode`, a missing grammar would give an empty result and no error.
        spark.textFile(corpus).pipe(command, checkCode=True).saveAsTextFile(answers)


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
