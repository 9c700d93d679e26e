import owlrl
import pytest
from rdflib import RDF, Dataset, Graph, term

import owlreason
from tests.plugin.support import DATA, EX, PREFIXES, TERMS, graph_of

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

CLOSURE = owlrl.DeductiveClosure(owlreason.OWLDL_Semantics)
HANS_IS_ANIMAL = (EX.hans, RDF.type, EX.Animal)


def dataset_of():
    text = f"{PREFIXES} :terms {{ {TERMS} }} :data {{ {DATA} }} :wrong {{ :hans a :Donkey }}"
    return Dataset().parse(data=text, format="trig")


def test_it_adds_what_expand_adds():
    graph, destination = graph_of(), Graph()
    asserted, inferred = set(graph), set(owlreason.infer(graph))
    CLOSURE.expand(graph, destination)
    assert (set(graph), set(destination)) == (asserted, inferred)
    CLOSURE.expand(graph)
    assert set(graph) == asserted | inferred


def test_a_dataset_keeps_its_settings():
    dataset = dataset_of().remove_graph(EX.wrong)
    CLOSURE.expand(dataset, destination=EX.inferred)
    assert HANS_IS_ANIMAL in dataset.graph(EX.inferred)
    assert not dataset.default_union


@pytest.mark.parametrize("improved", [True, False])
def test_an_error_leaves_the_literal_converters_as_they_were(improved):
    before = dict(term._toPythonMapping)
    closure = owlrl.DeductiveClosure(owlreason.OWLDL_Semantics, improved_datatypes=improved)
    with pytest.raises(owlreason.InconsistentOntologyError):
        closure.expand(dataset_of())
    assert term._toPythonMapping == before


def test_axiomatic_triples_are_declined_aloud():
    with pytest.warns(owlreason.InputWarning, match="axiomatic"):
        owlrl.DeductiveClosure(owlreason.OWLDL_Semantics, axiomatic_triples=True).expand(Graph())


def test_chosen_graphs_of_a_dataset():
    dataset = dataset_of()
    owlreason.expand(dataset, graphs=[EX.terms, dataset.graph(EX.data)], destination=EX.inferred)
    assert HANS_IS_ANIMAL in dataset.graph(EX.inferred)
    assert owlreason.Reasoner([dataset.graph(EX.terms), dataset.graph(EX.data)]).is_consistent()
    assert not owlreason.Reasoner(dataset).is_consistent()
    with pytest.raises(owlreason.InputError, match="no graph"):
        owlreason.expand(dataset, graphs=[EX.misspelt])
