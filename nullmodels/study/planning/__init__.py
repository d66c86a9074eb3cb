"""Deciding what a study is to run, and checking it before any work starts."""
