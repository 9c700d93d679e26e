"""Our inferences beside the OWL 2 RL closure that owlrl computes."""
