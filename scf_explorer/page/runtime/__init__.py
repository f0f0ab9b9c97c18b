"""Threads and time: the pool and the workers that visitors share, live chains and background tasks."""
