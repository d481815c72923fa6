"""Friction over time: control charts by day, and a test for a drift. It is evidence, and changes no verdict."""
