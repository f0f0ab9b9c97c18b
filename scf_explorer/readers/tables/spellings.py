"""Lists that are written with arrows, brackets or bars, rewritten as plain cells. Every line keeps its place."""

import re

from scf_explorer.errors import InputError
from scf_explorer.readers.tables.separators import guess_separator, sample_lines

_ARROW = re.compile(r"[^,;\t]+? (--?>|=>|--|→) ")
_TUPLE = re.compile(r"\s*+\[?\([^()]*+\)[,\]]?\s*+")
_MARKDOWN_RULE = re.compile(r"^[ \t]*+\|?(?:[ \t]*+:?-++:?[ \t]*+\|?)++$", re.MULTILINE)


def has_arrows(text: str) -> bool:
    sample = sample_lines(text)
    marks = {found[1] for line in sample if (found := _ARROW.match(line[:400]))}
    return "--" not in marks and _mostly(_ARROW, sample)


def _mostly(pattern: re.Pattern[str], sample: list[str]) -> bool:
    return 2 * sum(bool(pattern.match(line[:400])) for line in sample) > len(sample)


def refuse_other_layouts(text: str) -> None:
    """These would pass for edge lists, and give the wrong edges."""
    sample = sample_lines(text)
    names = {line[2:].strip() for line in sample if re.fullmatch(r"# \S+\s*", line)}
    others = [line.split() for line in sample if not line.startswith("#")]
    if len(names) > 1 and any(words[0] in names for words in others) and all(len(words) < 3 for words in others):
        raise InputError("the file is in igraph's LGL format; save it as an edge list (ncol) or as GraphML")
    if len(others) > 2 and re.fullmatch(r"\d+", others[0][-1]) and "".join(others[1][1:2]).startswith("{"):
        raise InputError("the file is networkx's multiline adjacency list; save it as an edge list or as GraphML")


def plain_spelling(text: str) -> str:
    sample = sample_lines(text)
    if sample and all(line.endswith("}") and "{" in line for line in sample):
        weighted = "'weight': " in text

        def weight(found: re.Match[str]) -> str:
            given = re.search(r"'weight': (?:np\.\w+\()?([^,})]+)", found[0])
            return given[1] if given else "1" * weighted

        return re.sub(r"\{.*", weight, text)
    if sample and all(map(_TUPLE.fullmatch, sample)):
        bare = re.sub(r"(?m)^[ \t]*+\[?\(|\)[,\]]?[ \t]*+$", "", text)
        return re.sub(r"(?m)(^|, ?)'([^'\"\n]*+)'", r'\1"\2"', bare)
    if len(sample) > 2 and "|" in sample[0] and _MARKDOWN_RULE.fullmatch(sample[1]):
        return re.sub(r"(?m)^[ \t]*+\||\|[ \t]*+$", "", _MARKDOWN_RULE.sub("", text))
    if sample and all(re.match(r"\w++::\w++(?:::|$)", line) for line in sample):
        return text.replace("::", "\t")
    if _mostly(_ARROW, sample):
        return re.sub(r" (?:--?>|=>|--|→) ", "\t", text)
    if 2 * sum(bool(re.match(r"[^,;\t:]++:(?: |$)", line)) for line in sample) > len(sample):
        separator = guess_separator([line.partition(":")[2] for line in sample if ":" in line], lists=True)
        return re.sub(r"^([^:\n]*+):", rf"\1{separator}", text, flags=re.MULTILINE)
    return text
