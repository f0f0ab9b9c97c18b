"""A labelled network and its counts, with room for what the layers above remember. It computes no probability."""
