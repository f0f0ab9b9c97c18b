"""A number with its noun."""


def counted(count: object, noun: str) -> str:
    """Such as "1 node" or "1,200 nodes"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
