import owlreason
from benchmarks.store import QUERIES


def test_the_lubm_queries_have_their_known_numbers_of_answers(shared):
    reasoner = owlreason.Reasoner(shared / "corpus" / "lubm1.ttl.gz")
    counts = [len(reasoner.query(query)) for query in QUERIES]
    assert counts == [4, 0, 6, 34, 719, 7790, 67, 7790, 208, 4, 224, 15, 1, 5916]
