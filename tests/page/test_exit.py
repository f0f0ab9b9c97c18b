import subprocess
import sys

PROGRAM = """
import threading, time
from scf_explorer.page.runtime.background_task import BackgroundTask

began = threading.Event()

def work(task):
    try:
        began.set()
        while True:
            time.sleep(0.01)
            task.report("Drawing")
    finally:
        print("unwound", flush=True)

BackgroundTask(work, "", None)
began.wait()
"""


def test_work_under_way_is_ended_before_python_exits():
    ended = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True, check=True)
    assert ended.stdout == "unwound\n"
