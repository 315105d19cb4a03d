"""What AMD's compiler in Mesa makes of every pipeline of every shipped effect. `scripts/amd-stats` calls it."""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

RENDER, ROOT, *FAMILIES = (word for word in sys.argv[1:] if word != "--quick")
# A quick run takes only these shipped effects. Between them they have each tier's step, and the rigging.
QUICK_EFFECTS = ["fire", "smoke", "slash", "beam", "splashes"] if "--quick" in sys.argv else None
COLUMNS = ["Instructions", "VGPRs", "Spilled VGPRs", "Scratch size", "LDS size", "Subgroups per SIMD"]
LEAST_WAVES = {"navi31": 12}
# The vertex shaders of the pipelines of these names must be shorter than this on navi31, for the effect in this file.
PLAIN_FORMS, PLAIN_PIPELINES, PLAIN_LIMIT = str(Path(__file__).with_name("plain_forms.toml")), ["quads", "ribbons", "meshes"], 200
LIBRARIES = Path(ROOT, "usr/lib", subprocess.check_output(["gcc", "-print-multiarch"], text=True).strip())


def compile_all(family, effect, path, stand_in):
    settings = dict(
        REAL_VULKAN=str((LIBRARIES / "libvulkan.so.1").resolve()),
        VK_ICD_FILENAMES=f"{ROOT}/usr/share/vulkan/icd.d/radeon_icd.json",
        NODEVICE_SELECT="1",
        RADV_FORCE_FAMILY=family,
        RADV_DEBUG="shaderstats,nocache",
    )
    loader = [next(LIBRARIES.glob("ld-linux-*.so.?")), "--library-path", f"{stand_in}:{LIBRARIES}"]
    render = [RENDER, effect, "--path", path, *"--scene none --size 8x8 --seconds 0 --json --validate --all-pipelines".split()]
    done = subprocess.run(loader + render, env=os.environ | settings, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{effect} on {family} ended with status {done.returncode}: {done.stderr[-400:]}")
    pieces = re.split(r"^PIPELINE (.*)$", done.stderr, flags=re.M)
    rows = []
    for text, name in zip(pieces[::2], pieces[1::2]):
        blocks = re.findall(r"^(.*):\n\*\*\* SHADER STATS \*\*\*\n([^*]*)", text, flags=re.M)
        # The host's own pipeline has no name, and so comes before one of the library's. On older families a geometry
        # shader is followed by a small one of the driver's, under the same title.
        geometry = [each for each in blocks if each[0] == "Geometry Shader"][:1]
        for stage, block in dict(blocks + geometry).items():
            figures = dict(re.findall(r"^(.*): (\d+)$", block, flags=re.M))
            rows.append((family, effect, path, name.removeprefix("particles: "), stage, *(int(figures[key]) for key in COLUMNS)))
    return rows


with tempfile.TemporaryDirectory() as stand_in, ThreadPoolExecutor(os.cpu_count()) as pool:
    source = Path(__file__).with_name("no_device.c")
    subprocess.run(["gcc", "-shared", "-fPIC", "-w", "-Wl,-Bsymbolic", f"-I{ROOT}/usr/include", source, "-o", f"{stand_in}/libvulkan.so.1"], check=True)
    effects = QUICK_EFFECTS or sorted(file.stem for file in Path("effects").glob("*.toml"))
    runs = [(family, effect, path, stand_in) for family in FAMILIES for effect in effects for path in ["compute", "feedback"]]
    runs += [(family, PLAIN_FORMS, "compute", stand_in) for family in FAMILIES]
    rows = [row for rows in pool.map(lambda run: compile_all(*run), runs) for row in dict.fromkeys(rows)]

for row in [["Family", "Effect", "Path", "Pipeline", "Stage", *COLUMNS], *rows]:
    print(*row, sep="\t")

print("\n| Family | Stage | Most instructions | Most registers | Fewest waves | Spills |\n| --- | --- | --- | --- | --- | --- |")
faults = []
for family in FAMILIES:
    for stage in ["Compute", "Vertex", "Geometry", "Pixel"]:
        own = [row[5:] for row in rows if row[0] == family and ("Geometry" if "Geometry" in row[4] or " GS" in row[4] else row[4].split()[0]) == stage]
        instructions, registers, spilled, scratch, _, waves = zip(*own)
        print(f"| {family} | {stage.lower()} | {max(instructions):,} | {max(registers)} | {min(waves)} | {max(spilled)} |")
        if max(spilled + scratch) > 0 or (stage != "Geometry" and min(waves) < LEAST_WAVES.get(family, 0)):
            faults.append(f"{family}: a {stage.lower()} shader spills, uses scratch memory or has too few waves")

print("\n| Family | Vertex shader of plain | Instructions |\n| --- | --- | --- |")
for family in FAMILIES:
    for name in PLAIN_PIPELINES:
        most = max(row[5] for row in rows if row[:2] == (family, PLAIN_FORMS) and row[3].startswith(f"{name} (") and row[4].startswith("Vertex"))
        print(f"| {family} | {name} | {most} |")
        if family == "navi31" and most >= PLAIN_LIMIT:
            faults.append(f"{family}: the vertex shader of plain {name} has {most} instructions")
sys.exit("\n".join(faults) or None)
