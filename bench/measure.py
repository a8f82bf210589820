"""measure.py COMMAND… runs a command, and prints its output, status, wall time and peak memory as JSON."""

import json
import resource
import subprocess
import sys
import time


def measure(command: list[str]) -> dict[str, object]:
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit
    return {"output": done.stdout, "status": done.returncode, "seconds": seconds, "bytes": peak}


print(json.dumps(measure(sys.argv[1:])))
