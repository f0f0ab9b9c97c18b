"""One Markov chain: its steps, its running summaries and its snapshots."""
