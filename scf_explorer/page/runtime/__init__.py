"""Threads and time: the pool that visitors share, live chains and background tasks."""
