"""Polynomial reasoning that is always sound, and knows where it is complete."""
