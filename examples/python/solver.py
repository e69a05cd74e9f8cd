"""A schedlab solver: the best of some random job lists.

Usage: solver.py INSTANCE.json SEED [TRIES]
It prints a solution on standard output. Logs belong on standard error.
"""

import json
import random
import sys


def schedule(instance, conflicts, order):
    """Start each job in turn on the machine that frees first, as soon as it may."""
    jobs = instance["jobs"]
    machine_free = [0] * min(instance["machines"], len(jobs))
    resource_free = {}
    prepared = {}
    slots = [None] * len(jobs)
    for j in order:
        job = jobs[j]
        needs = job.get("resources", [])
        machine = machine_free.index(min(machine_free))
        start = max(
            machine_free[machine],
            job.get("release", 0),
            *(resource_free.get(r, 0) for r in needs),
            *(prepared.get(other, 0) for other in conflicts[j]),
        )
        prepared[j] = start + job["prep"]
        resource_free.update((r, prepared[j]) for r in needs)
        machine_free[machine] = prepared[j] + job["exec"]
        slots[j] = {"machine": machine, "start": start}
    return max(machine_free), slots


def read_conflicts(instance):
    """List each job's neighbours in the conflict graph, which most instances lack."""
    everyone = range(len(instance["jobs"]))
    listed = [set() for _ in everyone]
    for a, b in instance.get("agreements", instance.get("conflicts", [])):
        listed[a].add(b)
        listed[b].add(a)
    if "agreements" in instance:
        return [set(everyone) - agreeing for agreeing in listed]
    return listed


def main(path, seed, tries="30"):
    with open(path, encoding="utf-8") as file:
        instance = json.load(file)
    conflicts, n = read_conflicts(instance), len(instance["jobs"])
    rng = random.Random(int(seed))
    candidates = (schedule(instance, conflicts, rng.sample(range(n), n)) for _ in range(int(tries)))
    _, slots = min(candidates, key=lambda candidate: candidate[0])
    json.dump({"jobs": slots}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
