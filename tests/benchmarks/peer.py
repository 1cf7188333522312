"""Times one route of a peer in the peer's own interpreter, with the standard library only.

Run as ``python peer.py MODULE``. Each line of stdin asks for a job, and each line of stdout holds, for every
route that MODULE lists for it, the least CPU time and the answer. Both are null after ``limit`` seconds.
"""

import importlib
import json
import os
import resource
import signal
import sys

ROUNDS, ENOUGH_SECONDS = 500, 1.5


def cpu_seconds():
    """Unlike ``time.process_time``, this stays finer than a clock tick while a CPU timer is set."""
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_utime + usage.ru_stime


def measure(peer, route, request):
    """Each round has matrices of its own, since Sage keeps a matrix's forms and pivots with it."""
    times = []
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    while len(times) < ROUNDS and sum(times) < ENOUGH_SECONDS:
        matrices = [peer.read(rows) for rows in request["matrices"]]
        signal.setitimer(signal.ITIMER_PROF, request["limit"])
        start = cpu_seconds()
        answer = route(*matrices)
        times.append(cpu_seconds() - start)
        signal.setitimer(signal.ITIMER_PROF, 0)
    return {"seconds": min(times), "answer": peer.write(answer)}


def measure_apart(peer, route, request):
    """In a child process, which the time limit can end in the middle of compiled code."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        with open(writing, "w") as pipe:
            json.dump(measure(peer, route, request), pipe)
        os._exit(0)
    os.close(writing)
    with open(reading) as pipe:
        text = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGPROF:
        return {"seconds": None, "answer": None}
    return json.loads(text)


def serve(peer):
    sys.set_int_max_str_digits(0)
    for request in map(json.loads, sys.stdin):
        results = [
            {"kind": kind, "route": route.__name__, **measure_apart(peer, route, request)}
            for kind, routes in peer.ROUTES.items()
            for route in routes.get(request["question"], [])
        ]
        print(json.dumps(results), flush=True)


if __name__ == "__main__":
    serve(importlib.import_module(sys.argv[1]))
