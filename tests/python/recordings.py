"""Read a recording without a browser."""

import base64
import gzip
import json
import re

import numpy as np


def unpacked(page):
    return json.loads(gzip.decompress(base64.b64decode(re.search(r'id="packed">([^<]*)', page)[1])))


def entry(reel, parts, key):
    (place,) = [part[key] for part in parts.values() if key in part]
    return reel["values"][place]


def clusters(reel, parts, side):
    kind, content = entry(reel, parts, f"data:{side}.clusters").split(":")
    return np.frombuffer(base64.b64decode(content), kind.lower())
