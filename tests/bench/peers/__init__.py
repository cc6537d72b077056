"""Clawpack's solvers: fetching, building and running them."""
