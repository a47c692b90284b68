import pytest

from conftest import AMBIGUOUS, parser_of
from deduct import LimitError


def test_a_trace_has_each_item_with_all_its_steps():
    parser = parser_of(AMBIGUOUS)
    trace = parser.trace("a a a")
    assert trace.accepted and len(trace.items) == parser.parse("a a a").items
    (goal,) = (item for item in trace.items if item.is_goal)
    assert (goal.notation, goal.span) == ("[S, 0, 3]", range(3))
    splits = {min(trace.items[premise].span.stop for premise in step.premises) for step in goal.steps}
    assert splits == {1, 2} and {step.rule for step in goal.steps} == {"Binary"}
    assert trace.items[-1] == trace.items[-2:][1] == list(trace.items)[-1]


def test_a_proof_rests_on_earlier_items():
    trace = parser_of(AMBIGUOUS, "earley").trace("a a")
    goal = next(index for index, item in enumerate(trace.items) if item.is_goal)
    proof = trace.proof(goal)
    steps = [trace.items[index].steps[0] for index in proof]
    assert proof[-1] == goal and goal in trace.useful() and any(step.side_conditions for step in steps)
    for place, step in enumerate(steps):
        assert {*step.premises, *step.side_conditions} <= {*proof[:place]}


def test_the_tables_show_the_items_that_are_asked_for():
    trace = parser_of("S -> '<b>' 'c'").trace(["<b>", "c"])
    assert all(item.notation in str(trace) for item in trace.items)
    assert "[S, 0, 2]" in trace.to_text([-1]) and "[S, 0, 2]" not in trace.to_text([0])
    page = trace._repr_html_()
    assert page.count("<tr>") == 1 + len(trace.items) and "&lt;b&gt;" in page and "<b>" not in page
    assert repr(trace) == f"<deduct.Trace of {len(trace.items)} items, accepted>"
    for ask in (trace.proof, trace.items.__getitem__, lambda index: trace.to_text([index])):
        with pytest.raises(IndexError):
            ask(len(trace.items))


def test_a_notebook_gets_only_the_first_rows():
    trace = parser_of(AMBIGUOUS).trace("a " * 20)
    assert trace._repr_html_().count("<tr>") == 201 and "more items" in trace._repr_html_()
    assert trace.to_html().count("<tr>") == 1 + len(trace.items)


def test_a_rejection_has_a_trace_and_a_limit_has_none():
    trace = parser_of("S -> 'a' 'b'").trace("b a")
    assert (trace.accepted, trace.useful()) == (False, [])
    with pytest.raises(LimitError):
        parser_of(AMBIGUOUS, max_items=10).trace("a " * 20)
