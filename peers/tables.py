"""Runs the peers and the benchmark in turn, and prints Markdown tables. `scripts/bench-peers` calls it."""

import json
import os
import statistics
import subprocess
import sys

PEERS, BENCH, ROUNDS = dict(zip(["0.19", "0.20"], sys.argv[1:3])), sys.argv[3], int(sys.argv[4])
RUNNER = sys.argv[5:]
# The scenarios to time, if not all. The other tables are then left out.
CHOSEN = os.environ.get("SCENARIOS", "").split()
PATHS = ["compute", "feedback"]


def run(program, arguments):
    print(".", end="", file=sys.stderr, flush=True)
    return json.loads(subprocess.run([*RUNNER, program, *arguments.split()], check=True, capture_output=True).stdout)


def in_turn(*commands):
    """For each command, its line from every round."""
    return list(zip(*([run(*command) for command in commands] for _ in range(ROUNDS))))


def net(lines, key="median_ms"):
    return [line[key] - line["empty_ms"] for line in lines]


def median_of(lines, key):
    return statistics.median(line[key] for line in lines)


def ratio(above, below):
    """Each round's own ratio, so that a drift in the machine's speed cancels: the median and the range."""
    ratios = [a / b for a, b in zip(above, below)]
    return f"{statistics.median(ratios):.2f}× ({min(ratios):.1f}–{max(ratios):.1f})"


def table(title, headings, rows):
    print(f"\n\n{title}\n")
    for cells in [headings, ["---"] * len(headings), *rows]:
        print("| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |")


times, counts, zoo = [], [], []
for scenario in CHOSEN or ["simulate", "sparks", "smoke", "sprites", "many", "variety", "zoo", "mixed", "ribbons", "meshes"]:
    # `sprites` is the one scenario that does not take the library's defaults unless it is told to.
    variants = [(name, path) for name in [scenario, *["sprites --auto"] * (scenario == "sprites")] for path in PATHS]
    ours = [(BENCH, f"{name} --path {path} --frames 30 --floor") for name, path in variants]
    results = in_turn(*((peer, f"{scenario} --frames 30") for peer in PEERS.values()), *ours)
    peers, paths = dict(zip(PEERS, results)), results[len(PEERS) :]
    release = min(peers, key=lambda release: statistics.median(net(peers[release])))
    peer = peers[release]
    if scenario == "zoo":
        for name, lines in zip([f"hanabi {release}", *PATHS], [peer, *paths]):
            commands = [lines[0].get(key, "") for key in ["draws", "dispatches", "barriers", "pipelines"]]
            zoo.append([name, *commands, median_of(lines, "load_ms") / 1e3, lines[0]["bytes"] / 1e6 if "bytes" in lines[0] else ""])
    for (name, path), lines in zip(variants, paths):
        has_floor = "floor_light" in lines[0] or scenario == "simulate"
        floor = net(lines, "floor_ms")
        bare = [statistics.median(floor), ratio(net(lines), floor)] if has_floor else ["", ""]
        times.append([name, path, release, statistics.median(net(peer)), statistics.median(net(lines)), ratio(net(peer), net(lines)), *bare])
        commands = [lines[0][key] for key in ["draws", "dispatches", "barriers"]]
        traffic = [lines[0].get("particle_pixels") or 0, lines[0]["step_bytes"] / 1e6]
        counts.append([name, path, *commands, *traffic, lines[0]["particle_bytes"], median_of(lines, "record_ms"), median_of(lines, "load_ms")])
print(f"\n{lines[0]['device']}, {ROUNDS} rounds")
table("Time", ["Scenario", "Path", "The faster hanabi", "Its ms", "Ours, ms", "Faster", "Bare shaders, ms", "Ours over bare"], times)
table("Counts", ["Scenario", "Path", "Draws", "Dispatches", "Barriers", "Pixels", "MB stepped", "Bytes of capacity", "Record, ms", "Load, ms"], counts)
if CHOSEN:
    sys.exit()
table("The zoo", ["", "Draws", "Dispatches", "Barriers", "Pipelines", "Load, s", "MB"], zoo)

scaling = []
for name, small, large in [
    ("10,000,000 over 1,000,000 particles", "simulate --frames 10", "simulate --frames 10 --count 10000000"),
    ("10,000 over 1,000 instances", "many --frames 10", "many --frames 10 --instances 10000"),
    ("50 over 5 effects, with an instance of each", "variety --instances 5", "variety --instances 50"),
    ("100 alive in 1,000,000 over in 1,000", "sparks --frames 600 --count 100 --capacity 1000", "sparks --frames 600 --count 100 --capacity 1000000"),
]:
    a, b = in_turn((BENCH, f"{small} --path compute"), (BENCH, f"{large} --path compute"))
    # Whole frames: the smallest of these is hardly more than the noise in an empty one.
    a, b = ([line["median_ms"] for line in lines] for lines in (a, b))
    scaling.append([name, statistics.median(a), statistics.median(b), ratio(b, a)])
table("Scaling, on compute", ["", "Small, ms", "Large, ms", "Ratio"], scaling)

def sort_ms(count, flag):
    return run(BENCH, f"sort --path compute --frames 1 --count {count} {flag}")["sort_ms"]


table("Sort", ["Particles", "ms", "At one distance, ms"], [[count, sort_ms(count, ""), sort_ms(count, "--ties")] for count in [1000, 100_000, 1_000_000]])

one, all_lights = in_turn(*((BENCH, f"smoke --path compute --frames 30 --lights {count}") for count in [1, 256]))
forces = in_turn(*((BENCH, f"forces --path {path} --frames 10") for path in PATHS))
table("Others", ["", "ms", "Ratio"], [["smoke with 256 lights, over one", statistics.median(net(all_lights)), ratio(net(all_lights), net(one))], *([f"forces, {path}", statistics.median(net(lines)), ""] for path, lines in zip(PATHS, forces))])

sparks, smoke, variety, mixed = (run(BENCH, f"{scenario} --path compute --frames 1 --quality") for scenario in ["sparks", "smoke", "variety", "mixed"])
table("Pictures", ["", "dB"], [["sparks against 16 samples", sparks["psnr_db"]], ["plain quads against 16 samples", sparks["quads_psnr_db"]], ["smoke against full", smoke["psnr_db"]], ["smoke against full in RGBA16F", smoke["float_psnr_db"]], ["full against full in RGBA16F", smoke["full_float_psnr_db"]], ["variety against sorted quads", variety["psnr_db"]], ["mixed against full in RGBA16F", mixed["float_psnr_db"]]])
