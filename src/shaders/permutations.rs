//! The one list of the library's compiled shaders. `scripts/build-shaders` reads it too, and compiles each line.

macro_rules! permutations {
    ($($name:ident = $folder:literal / $file:literal $(+ $define:literal)*,)*) => {
        /// A file in `glsl/`, compiled with some preprocessor definitions.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Shader {
            $($name,)*
        }

        impl Shader {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The name of its file in `spirv/`, less the extension.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$name => concat!($file, $(".", $define),*),)*
                }
            }

            /// Its SPIR-V, as little-endian bytes.
            pub fn bytes(self) -> &'static [u8] {
                match self {
                    $(Self::$name => include_bytes!(concat!("../../spirv/", $file, $(".", $define,)* ".spv")),)*
                }
            }
        }
    };
}

permutations! {
    StepCompute = "simulate" / "step.comp",
    StepGeometry = "simulate" / "step.geom",
    StepVertex = "simulate" / "step.vert",
    Survivors = "simulate" / "survivors.geom",
    Fetch = "simulate" / "record.vert",
    Compact = "simulate" / "compact.comp",
    CountCaptured = "simulate" / "count.comp",
    Convert = "simulate" / "convert.comp",
    Carriers = "simulate" / "carriers.comp",
    Census = "simulate" / "census.comp",
    Report = "simulate" / "report.comp",

    Import = "draw" / "import.comp",
    FlattenFragment = "draw/flat_atlas" / "flatten.frag",
    Select = "draw/list" / "select.comp",
    Gather = "draw/list" / "gather.comp",
    FinishList = "draw/list" / "finish.comp",
    Refit = "draw/list" / "refit.comp",
    Coverage = "draw/list" / "coverage.comp",
    CoverageMultisampled = "draw/list" / "coverage.comp" + "MULTISAMPLED",
    ListVertex = "draw/list" / "list.vert",
    CapturedQuads = "draw/quad" / "captured.geom",
    ListPoints = "draw/ribbon" / "points.comp",
    LinkPoints = "draw/ribbon" / "link.comp",
    FindBatches = "draw/mesh" / "batches.comp",
    Expand = "draw/mesh" / "expand.comp",
    MeshVertex = "draw/mesh" / "mesh.vert",
    Sort = "draw/sort" / "sort.comp",
    Occlude = "draw/splat" / "occlude.comp",
    Smoke = "draw/splat" / "smoke.comp",
    SplatVertex = "draw/splat" / "splat.vert",
    SplatFragment = "draw/splat" / "splat.frag",
    Fragment = "draw/material" / "particle.frag",
    FragmentOpaque = "draw/material" / "particle.frag" + "OPAQUE",
    FragmentMultisampled = "draw/material" / "particle.frag" + "MULTISAMPLED",

    Bounds = "offscreen" / "bounds.comp",
    CoverVertex = "offscreen" / "cover.vert",
    WholeVertex = "offscreen" / "whole.vert",
    TilesVertex = "offscreen" / "tiles.vert",
    Downsample = "offscreen" / "downsample.frag",
    DownsampleMultisampled = "offscreen" / "downsample.frag" + "MULTISAMPLED",
    FillDepth = "offscreen" / "reject.frag",
    FindEdges = "offscreen" / "edges.frag",
    FindDepthEdges = "offscreen" / "tiles.frag",
    Probe = "offscreen" / "probe.comp",
    ProbeMultisampled = "offscreen" / "probe.comp" + "MULTISAMPLED",
    Composite = "offscreen" / "composite.frag",
    CompositeMultisampled = "offscreen" / "composite.frag" + "MULTISAMPLED",
    CompositeFloats = "offscreen" / "floats.frag",
    Haze = "offscreen" / "haze.frag",
    HazeMultisampledDepth = "offscreen" / "haze.frag" + "MULTISAMPLED",
    HazeMultisampledColor = "offscreen" / "haze.frag" + "COLOR_SAMPLES",
}

#[test]
fn the_shipped_spirv_is_just_what_is_listed_and_under_two_megabytes() -> std::io::Result<()> {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/spirv"))?;
    let mut found: Vec<String> =
        folder.flatten().map(|file| file.file_name().to_string_lossy().into()).collect();
    let listed = Shader::ALL.iter().map(|shader| format!("{}.spv", shader.name()));
    let mut listed: Vec<String> = listed.chain(["checksums.txt".into()]).collect();
    found.sort();
    listed.sort();
    assert_eq!(found, listed, "run scripts/build-shaders");
    assert!(Shader::ALL.iter().map(|shader| shader.bytes().len()).sum::<usize>() < 2_000_000);
    Ok(())
}
