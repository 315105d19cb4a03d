//! Numbers that Rust and GLSL share.

macro_rules! shared {
    ($($name:ident = $value:literal,)*) => {
        $(#[allow(dead_code, reason = "some are for the shaders alone")] pub const $name: u32 = $value;)*

        #[test]
        fn glsl_has_the_same_constants() {
            let glsl = include_str!("../../glsl/constants.glsl").lines().filter(|line| line.starts_with("const"));
            let rust = [$(format!("const uint {} = {}u;", stringify!($name), $name)),*];
            assert_eq!(glsl.collect::<Vec<_>>(), rust);
        }
    };
}

shared! {
    // Bits of the FEATURES specialization constant.
    USES_LOCAL_SPACE = 1,
    USES_WIDE_RECORDS = 2,
    USES_RANDOM_LIFE = 4,
    USES_RANDOM_MOTION = 8,
    USES_RANDOM_LOOK = 16,
    USES_DISTRIBUTIONS = 32,
    USES_DRAG = 64,
    USES_WIND = 128,
    USES_IMMORTALS = 256,
    USES_TURBULENCE = 512,
    USES_DEPTH_COLLISION = 1024,
    USES_ROTATION = 2048,
    USES_FACING = 4096,
    USES_FLIPBOOK = 8192,
    USES_FLICKER = 16384,
    USES_NEAR_FADE = 32768,
    USES_TRAILS = 65536,
    USES_BIRTH_HOOK = 131072,
    USES_UPDATE_HOOK = 262144,
    USES_LOOK_HOOK = 524288,
    USES_STORED_TRAITS = 1048576,
    USES_MANY_EFFECTS = 2097152,
    USES_SCALE_BY = 4194304,
    USES_HOST_SOLIDS = 8388608,
    USES_CAPSULES = 16777216,
    USES_REPORTS = 33554432,
    USES_SLICES = 67108864,
    USES_SLICE_EVENTS = 134217728,
    USES_Z_UP = 268435456,
    USES_NEGATIVE_Y_UP = 536870912,

    // The rows with which each kind's part of an effect's table starts. A row's number also salts its random draws.
    ROW_LIFE = 0,
    ROW_FAMILY = 1,
    ROW_CHILDREN = 2,
    ROW_SHAPE = 3,
    ROW_RADIUS = 4,
    ROW_ANGLE = 5,
    ROW_OFFSET = 6,
    ROW_VELOCITY = 9,
    ROW_SPEED = 12,
    ROW_DIRECTION = 13,
    ROW_INHERIT = 14,
    ROW_ACCELERATION = 15,
    ROW_DRAG = 18,
    ROW_WIND = 19,
    ROW_STYLE = 22,
    ROW_SIZE = 23,
    ROW_ASPECT = 24,
    ROW_COLOR = 25,
    ROW_SOFTNESS = 29,
    ROW_AXIS = 30,
    ROW_STRETCH = 31,
    ROW_ROTATION = 32,
    ROW_SPIN = 33,
    ROW_FLIPBOOK = 34,
    ROW_FPS = 35,
    ROW_FIRST_FRAME = 36,
    ROW_FLICKER = 37,
    ROW_NEAR_FADE = 40,
    ROW_LIT = 41,
    ROW_EXTENT = 42,
    ROW_DIRECTION_SCALE = 45,
    ROW_SCALE_BY = 48,
    ROW_WORLD_WIND = 49,
    ROW_REPORTS = 50,
    FIXED_ROWS = 51,

    // The rows of each entry of the lists that follow them.
    FORCE_ROWS = 5,
    SOLID_ROWS = 5,
    COLOR_KEY_ROWS = 2,
    SPRITE_ROWS = 2,
    HOST_SOLID_ROWS = 6,

    // Choices. Zero marks a list's padding.
    EVENT_DEATH = 1,
    EVENT_LIFE = 2,
    EVENT_COLLISION = 3,
    SHAPE_SPHERE = 1,
    SHAPE_BALL = 2,
    SHAPE_BOX = 3,
    SHAPE_DISC = 4,
    SHAPE_RING = 5,
    SHAPE_CONE = 6,
    SHAPE_LINE = 7,
    DIRECTION_OUTWARD = 1,
    DIRECTION_RANDOM = 2,
    DIRECTION_TANGENT = 3,
    FIELD_ATTRACTOR = 1,
    FIELD_VORTEX = 2,
    FIELD_TURBULENCE = 3,
    SOLID_PLANE = 1,
    SOLID_SPHERE = 2,
    SOLID_BOX = 3,
    SOLID_DEPTH = 4,
    SOLID_HOST = 5,
    ANCHOR_INSTANCE = 0,
    ANCHOR_WORLD = 1,
    ANCHOR_HOST = 2,
    BLEND_ADDITIVE = 1,
    BLEND_BLENDED = 2,
    BLEND_OPAQUE = 3,
    FACING_SCREEN = 1,
    FACING_CAMERA = 2,
    FACING_AXIS = 3,
    FACING_VELOCITY = 4,
    FACING_FIXED = 5,

    // How a kind is drawn, as bits of a set.
    CLASS_OPAQUE = 1,
    CLASS_SOFT_BLENDED = 2,
    CLASS_SOFT_ADDITIVE = 4,
    CLASS_SHARP_BLENDED = 8,
    CLASS_SHARP_ADDITIVE = 16,

    // Forces, solids and an effect's own code are met in slices of time, however long the step is.
    SLICES_A_SECOND = 60,
    MAX_BOUNCES_IN_SLICE = 4,

    // Where the particles of a step come from.
    SOURCE_POOL = 0,
    SOURCE_INSTANCES = 1,
    SOURCE_PARENTS = 2,
    SOURCE_POOL_IN_LOCKSTEP = 3,

    // The most children that one invocation spawns, and the most requests that a geometry shader's emits.
    MAX_BATCH = 16,
    MAX_REQUESTS_EMITTED = 32,

    // What the bookkeeping shader of the compute path does.
    COMPACT_COUNT_REQUESTS = 0,
    COMPACT_COUNT_POOL = 1,
    COMPACT_FIND_MOVERS = 2,
    COMPACT_FILL_HOLES = 3,

    // Whether a census counts all particles, or admits the newborn.
    CENSUS_ALL = 0,
    CENSUS_NEWBORN = 1,

    // What is made of the particles for a view.
    GATHER_IN_ORDER = 0,
    GATHER_FOR_SORT = 1,
    GATHER_SPLATTING = 2,
    GATHER_COVERAGE = 3,
    COVERAGE_SAMPLES = 512,
    SPLAT_TILE = 32,
    OCCLUDER_CELL = 4,
    OCCLUDER_LEVELS = 5,
    LAYER_UNORDERED = 0,
    LAYER_UNDER_SPLATS = 1,
    LAYER_OVER_SPLATS = 2,
    QUADS_IN_INSTANCE = 1024,
    SORT_FIRST_RUN = 8,
    SORT_MERGE_SPAN = 16,
    SORT_GROUP_MERGES = 8,
    MAX_MERGES = 20,

    // What a sprite pipeline draws to, and how much its fragment shader can do.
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

    // The off-screen stages.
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
