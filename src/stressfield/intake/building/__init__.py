"""Observations to a job."""
