//! Numbers that Rust and GLSL share. `glsl/generated/constants.glsl` is written from this list.

macro_rules! shared {
    ($($(#[doc = $doc:literal])* $name:ident $(: $type:ty)? = $value:expr,)*) => {
        $(#[allow(dead_code, reason = "some are for the shaders alone")] pub const $name: type_or_u32!($($type)?) = $value;)*

        /// Each constant's name, the comment above it, and its value as Rust would print it.
        #[cfg(test)]
        pub fn all() -> Vec<(&'static str, &'static str, String)> {
            vec![$((stringify!($name), concat!($($doc, "\n"),*), format!("{:?}", $name))),*]
        }
    };
}

macro_rules! type_or_u32 {
    () => {
        u32
    };
    ($type:ty) => {
        $type
    };
}

shared! {
    /// Stands for infinity, and leaves room for arithmetic.
    HUGE: f32 = 1e18,

    /// An immortal's age starts over after this many seconds, or a step would in time be lost in its rounding.
    AGE_WRAP: f32 = 256.0,

    /// An owner word holds the kind in this many low bits, and the slot above them.
    KIND_BITS = crate::emission::KIND_BITS,

    /// The bits of an instance's flags: none of its particles outlives the step, they have another slot from now on, and its pose changes.
    INSTANCE_ENDS = crate::emission::INSTANCE_ENDS,
    INSTANCE_HAS_MOVED = crate::emission::INSTANCE_HAS_MOVED,
    INSTANCE_TRAVELS = crate::emission::INSTANCE_TRAVELS,

    /// Where the only kind is in the table of a pool with one instance. That instance's state takes the place of the kind before.
    SOLE_KIND = 1,

    /// In place of the index of a parameter, and of a map's channel.
    NO_PARAMETER = u32::MAX,
    NO_CHANNEL = 8,

    /// The constants of the hash.
    SCRAMBLE_FIRST = crate::hash::FACTORS[0],
    SCRAMBLE_SECOND = crate::hash::FACTORS[1],
    SALT_OFFSET = crate::hash::SALT_OFFSET,

    /// The salts of the random draws that belong to no one key. A key declares its own, and an effect's GLSL has those from 1000 on.
    /// They decide what a seed looks like, and so never change.
    SALT_RADIUS = 4,
    SALT_ANGLE = 5,
    SALT_EXTENT = 42,
    SALT_SHAPE = 100,
    SALT_BIRTHPLACE = 104,
    SALT_DIRECTION = 110,
    SALT_SPREAD = 112,
    SALT_SPRITE = 120,
    SALT_FLICKER = 121,
    SALT_PALETTE = 122,
    SALT_MIRROR = 123,
    SALT_MESH = 125,
    SALT_ORIENTATION = 130,
    SALT_TUMBLE = 135,
    SALT_FORCE = 202,
    SALT_CHILDREN = 400,

    /// The words in a block of the buffer of arrays, and in the parts of a list of birthplaces there.
    BLOCK_WORDS = crate::layout::BLOCK_BYTES as u32 / 4,
    HEADER_WORDS = crate::asset::BirthTable::HEADER_WORDS as u32,
    ENTRY_WORDS = crate::asset::BirthTable::ENTRY_WORDS as u32,
    VERTEX_WORDS = crate::asset::BirthTable::VERTEX_WORDS as u32,

    /// The rows of a pool's table that say where the host has put an instance's birthplaces.
    HOST_SHAPE_ROWS = 2,
    /// The rows before those, which say where its target is and how fast it moves.
    TRAVEL_ROWS = crate::emission::TRAVEL_ROWS as u32,

    /// The sorts of birth shape.
    SHAPE_POINT = 0,
    SHAPE_SPHERE = 1,
    SHAPE_BALL = 2,
    SHAPE_BOX = 3,
    SHAPE_DISC = 4,
    SHAPE_RING = 5,
    SHAPE_CONE = 6,
    SHAPE_LINE = 7,
    SHAPE_CYLINDER = 8,
    SHAPE_LISTED = 9,
    SHAPE_HOST = 10,

    /// The sorts of solid. A capsule is a sphere with a length.
    SOLID_PLANE = 1,
    SOLID_SPHERE = 2,
    SOLID_BOX = 3,
    SOLID_DEPTH = 4,
    SOLID_HOST = 5,
    SOLID_FIELD = 6,

    /// The anchor of what the host supplies, which is along the world's own axes. It follows the anchors that a file can name.
    ANCHOR_HOST = <crate::effect::Anchor as crate::choice::Choice>::ALL.len() as u32,

    /// How an entry of a list covers what is behind it.
    BLEND_ADDITIVE = 1,
    BLEND_BLENDED = 2,
    BLEND_OPAQUE = 3,

    /// How a kind is drawn, as bits of a set. Quads have the low byte, ribbons the next, and then meshes and decals.
    CLASS_OPAQUE = 1,
    CLASS_SOFT_BLENDED = 2,
    CLASS_SOFT_ADDITIVE = 4,
    CLASS_SHARP_BLENDED = 8,
    CLASS_SHARP_ADDITIVE = 16,
    CLASS_SOFT_MULTIPLY = 32,
    CLASS_SHARP_MULTIPLY = 64,
    CLASS_DISTORT = 128,

    /// What an entry of a list is. The FORMS specialization constant has a bit for each.
    FORM_QUAD = 0,
    FORM_RIBBON = 1,
    FORM_MESH = 2,
    FORM_DECAL = 3,
    /// The rows that an entry of each form has, and those of its maps and its layers. `glsl/draw/list/rows.glsl` says how they are laid out.
    QUAD_ROWS = 5,
    SECTION_ROWS = 4,
    MESH_ROWS = 5,
    DECAL_ROWS = 5,
    MAP_ROWS = 3,
    LAYER_ROWS = crate::effect::keys::limits::MAX_LAYERS as u32 + 2,
    /// The rows at the start of a list that no entry takes.
    BLANK_ROWS = 8,
    /// The bits of a row's number. Twice that number is an index, of which every device allows 24 bits.
    ROW_BITS = 23,

    /// How a list is drawn: as quads, by indices that its ribbons wrote, as the patches of all its forms, or as instances of its meshes.
    DRAWN_AS_QUADS = 0,
    DRAWN_AS_STRIPS = 1,
    DRAWN_AS_PATCHES = 2,
    DRAWN_AS_INSTANCES = 3,

    /// The words of a pair of a mesh's triangles, and the steps that expand a sorted list into such pairs.
    PATCH_WORDS = crate::asset::PackedMesh::PATCH_WORDS as u32,
    EXPAND_MEASURE = 0,
    EXPAND_PLACE = 1,

    /// The bits of the EXTRAS specialization constant. An entry takes further rows for the first two, and for layers.
    EXTRA_STYLED = 1,
    EXTRA_MAPS = 2,
    EXTRA_FLOAT_SPRITE = 4,
    EXTRA_BLOCK_SPRITE = 8,
    EXTRA_LAYERS = 16,

    /// What an entry's layers do. The first bit is always set, and the number of layers is above the others.
    LAYERING_ANY = 1,
    LAYERING_MOVES_SPRITE = 2,
    LAYERING_ERODES = 4,
    LAYERING_RAMP = 8,
    LAYERING_BY_ANGLE = 16,
    LAYERING_BY_DEPTH = 32,
    LAYERING_COUNT_SHIFT = 8,
    /// The rows of the picture that holds a kind's gradients.
    GRADIENT_RAMP = 0,
    GRADIENT_BY_ANGLE = 1,
    GRADIENT_BY_DEPTH = 2,

    /// A frame's word has this many bits for each coordinate, and above them the number of its atlas.
    FRAME_PLACE_BITS = 13,
    ATLAS_OF_HALVES = crate::asset::TexelFormat::Halves as u32,
    ATLAS_OF_BC7 = crate::asset::TexelFormat::Bc7 as u32,
    ATLAS_OF_BC6H = crate::asset::TexelFormat::Bc6h as u32,

    /// The flags of an entry's maps.
    MAP_SIX_WAY = 1,
    MAP_NORMAL = 2,
    MAP_MOTION = 4,
    MAP_IS_SPRITE = 8,
    MAP_FIRST_PREMULTIPLIED = 16,
    MAP_SECOND_PREMULTIPLIED = 32,

    /// What a view has of the host's scene. The first is set with any other.
    SCENE_EXPOSURE = 1,
    SCENE_LIGHTS = 2,
    SCENE_SHADOW = 4,
    SCENE_TRANSMITTANCE = 8,
    SCENE_FOG = 16,
    SCENE_FROXELS = 32,
    MAX_CASCADES = 4,
    LIGHT_SLABS = 32,
    LIGHT_WORDS = 8,

    /// Two more such bits: of a pipeline that multiplies, and of a gather for two eyes.
    SCENE_MULTIPLY = 64,
    SCENE_STEREO = 128,

    /// The bit for a clip plane. The one for a depth that can be read inside the host's pass is set without the first, and no shader sees it.
    SCENE_CLIP = 256,
    SCENE_HOST_DEPTH = 512,

    /// What an effect's own function reads beyond the usual: a particle's spare vector or birth index, where a pixel is in the scene,
    /// the effect's textures, and the host's descriptor set.
    READS_OWN_DATA = 1,
    READS_SURFACE = 2,
    READS_TEXTURES = 4,
    READS_HOSTS_SET = 8,
    /// The rows that hold that vector and that index, in a record and in an entry of a list.
    OWN_DATA_ROWS = 2,

    /// The steps that take an image of the host's into an atlas, and how many mip levels one reduction makes.
    IMPORT_COPY = 0,
    IMPORT_REDUCE = 1,
    LEVELS_IN_REDUCTION = 3,

    /// What a target holds.
    CONTENT_COLOR = 0,
    CONTENT_DEPTH = 1,
    CONTENT_TRANSMITTANCE = 2,
    CONTENT_MASK = 3,
    CONTENT_MOTION = 4,
    CONTENT_DISTORTION = 5,
    MAX_HAZE_PIXELS = 64,

    /// Whether the lengths of ribbons are measured as their points are linked.
    LINK_ONLY = 0,
    LINK_AND_MEASURE = 1,
    /// The bits of a birth's order that the CPU tells.
    ORDER_MASK = crate::emission::ORDER_MASK,

    /// Forces, solids and an effect's own code are met in slices of time, however long the step is.
    SLICES_A_SECOND = 60,
    MAX_BOUNCES_IN_SLICE = 5,
    MAX_TRACE_STEPS = 64,

    /// Where the particles of a step come from.
    SOURCE_POOL = 0,
    SOURCE_INSTANCES = 1,
    SOURCE_PARENTS = 2,

    /// The most generations of parents that make requests: each kind of an effect may be the child of the one before.
    MAX_GENERATIONS = crate::effect::keys::limits::MAX_KINDS as u32,

    /// The most children that one invocation spawns, and the most requests that a geometry shader's emits.
    MAX_BATCH = 16,
    MAX_REQUESTS_EMITTED = 32,

    /// What the bookkeeping shader of the compute path does.
    COMPACT_FIND_MOVERS = 0,
    COMPACT_FILL_HOLES = 1,

    /// Whether the particles that others follow are listed, or the followers are put at them.
    CARRIERS_LIST = 0,
    CARRIERS_PLACE = 1,

    /// Whether a census counts all particles, or admits the newborn.
    CENSUS_ALL = 0,
    CENSUS_NEWBORN = 1,

    /// What is made of the particles for a view.
    GATHER_IN_ORDER = 0,
    GATHER_WITH_KEYS = 1,
    GATHER_SPLATTING = 2,
    GATHER_COVERAGE = 3,
    COVERAGE_SAMPLES = 512,
    SPLAT_TILE = 32,
    OCCLUDER_CELL = 4,
    OCCLUDER_LEVELS = 5,
    LAYER_UNORDERED = 0,
    LAYER_UNDER_SPLATS = 1,
    LAYER_OVER_SPLATS = 2,
    CORNER_AREA_UNIT = 256,
    QUADS_IN_INSTANCE = 1024,

    /// The grid by which smoke dims splats, and the steps that fill it.
    SMOKE_CELL = 16,
    SMOKE_SLICES = 48,
    BROAD_HEADER = 3,
    MAX_BROAD_QUADS = 16384,
    SMOKE_ADD = 0,
    SMOKE_SUM = 1,

    /// The steps of the sort. A list that is no longer than a workgroup takes only the first.
    SORT_SAMPLE = 0,
    SORT_COUNT = 1,
    SORT_SCATTER = 2,
    SORT_FINISH = 3,
    /// The most buckets of the sort, and how many keys are sampled for each.
    SORT_BUCKETS = 1024,
    SAMPLES_IN_BUCKET = 4,
    /// How many things an invocation handles where its workgroup must first make a prefix sum.
    ITEMS_IN_INVOCATION = 4,

    /// What a sprite pipeline draws to, and how much its fragment shader can do.
    PASS_FULL = 0,
    PASS_SMALL = 1,
    PASS_DEPTH_TESTED = 2,
    SHADING_PLAIN = 0,
    SHADING_TEXTURED = 1,
    SHADING_STRETCHED = 2,
    SHADING_SOFT = 3,
    SHADING_LIT = 4,
    SHADING_ALL = 5,
    SHADING_CUSTOM = 6,

    /// The off-screen stages.
    FILTER_POINT = 0,
    FILTER_FARTHEST = 1,
    FILTER_CHECKERBOARD = 2,
    UPSAMPLE_BILINEAR = 0,
    UPSAMPLE_NEAREST = 1,
    UPSAMPLE_MIXED = 2,
    SHOW_SMALL_COLOR = 3,
    SHOW_SMALL_DEPTH = 4,
    SHOW_EDGES = 5,
    DEPTH_TILE = 4,
    PROBE_SAMPLES = 4096,
}
