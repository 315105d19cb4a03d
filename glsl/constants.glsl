// Numbers that Rust and GLSL share. A test holds this file against `src/shaders/constants.rs`.

// Bits of the FEATURES specialization constant.
const uint USES_LOCAL_SPACE = 1u;
const uint USES_WIDE_RECORDS = 2u;
const uint USES_RANDOM_LIFE = 4u;
const uint USES_RANDOM_MOTION = 8u;
const uint USES_RANDOM_LOOK = 16u;
const uint USES_DISTRIBUTIONS = 32u;
const uint USES_DRAG = 64u;
const uint USES_WIND = 128u;
const uint USES_IMMORTALS = 256u;
const uint USES_TURBULENCE = 512u;
const uint USES_DEPTH_COLLISION = 1024u;
const uint USES_ROTATION = 2048u;
const uint USES_FACING = 4096u;
const uint USES_FLIPBOOK = 8192u;
const uint USES_FLICKER = 16384u;
const uint USES_NEAR_FADE = 32768u;
const uint USES_TRAILS = 65536u;
const uint USES_BIRTH_HOOK = 131072u;
const uint USES_UPDATE_HOOK = 262144u;
const uint USES_LOOK_HOOK = 524288u;
const uint USES_STORED_TRAITS = 1048576u;
const uint USES_MANY_EFFECTS = 2097152u;
const uint USES_SCALE_BY = 4194304u;
const uint USES_HOST_SOLIDS = 8388608u;
const uint USES_CAPSULES = 16777216u;
const uint USES_REPORTS = 33554432u;
const uint USES_SLICES = 67108864u;
const uint USES_SLICE_EVENTS = 134217728u;
const uint USES_Z_UP = 268435456u;
const uint USES_NEGATIVE_Y_UP = 536870912u;

// The rows with which each kind's part of an effect's table starts. A row's number also salts its random draws.
const uint ROW_LIFE = 0u;
const uint ROW_FAMILY = 1u;
const uint ROW_CHILDREN = 2u;
const uint ROW_SHAPE = 3u;
const uint ROW_RADIUS = 4u;
const uint ROW_ANGLE = 5u;
const uint ROW_OFFSET = 6u;
const uint ROW_VELOCITY = 9u;
const uint ROW_SPEED = 12u;
const uint ROW_DIRECTION = 13u;
const uint ROW_INHERIT = 14u;
const uint ROW_ACCELERATION = 15u;
const uint ROW_DRAG = 18u;
const uint ROW_WIND = 19u;
const uint ROW_STYLE = 22u;
const uint ROW_SIZE = 23u;
const uint ROW_ASPECT = 24u;
const uint ROW_COLOR = 25u;
const uint ROW_SOFTNESS = 29u;
const uint ROW_AXIS = 30u;
const uint ROW_STRETCH = 31u;
const uint ROW_ROTATION = 32u;
const uint ROW_SPIN = 33u;
const uint ROW_FLIPBOOK = 34u;
const uint ROW_FPS = 35u;
const uint ROW_FIRST_FRAME = 36u;
const uint ROW_FLICKER = 37u;
const uint ROW_NEAR_FADE = 40u;
const uint ROW_LIT = 41u;
const uint ROW_EXTENT = 42u;
const uint ROW_DIRECTION_SCALE = 45u;
const uint ROW_SCALE_BY = 48u;
const uint ROW_WORLD_WIND = 49u;
const uint ROW_REPORTS = 50u;
const uint FIXED_ROWS = 51u;

// The rows of each entry of the lists that follow them.
const uint FORCE_ROWS = 5u;
const uint SOLID_ROWS = 5u;
const uint COLOR_KEY_ROWS = 2u;
const uint SPRITE_ROWS = 2u;
const uint HOST_SOLID_ROWS = 6u;

// Choices. Zero marks a list's padding.
const uint EVENT_DEATH = 1u;
const uint EVENT_LIFE = 2u;
const uint EVENT_COLLISION = 3u;
const uint SHAPE_SPHERE = 1u;
const uint SHAPE_BALL = 2u;
const uint SHAPE_BOX = 3u;
const uint SHAPE_DISC = 4u;
const uint SHAPE_RING = 5u;
const uint SHAPE_CONE = 6u;
const uint SHAPE_LINE = 7u;
const uint DIRECTION_OUTWARD = 1u;
const uint DIRECTION_RANDOM = 2u;
const uint DIRECTION_TANGENT = 3u;
const uint FIELD_ATTRACTOR = 1u;
const uint FIELD_VORTEX = 2u;
const uint FIELD_TURBULENCE = 3u;
const uint SOLID_PLANE = 1u;
const uint SOLID_SPHERE = 2u;
const uint SOLID_BOX = 3u;
const uint SOLID_DEPTH = 4u;
const uint SOLID_HOST = 5u;
const uint ANCHOR_INSTANCE = 0u;
const uint ANCHOR_WORLD = 1u;
const uint ANCHOR_HOST = 2u;
const uint BLEND_ADDITIVE = 1u;
const uint BLEND_BLENDED = 2u;
const uint BLEND_OPAQUE = 3u;
const uint FACING_SCREEN = 1u;
const uint FACING_CAMERA = 2u;
const uint FACING_AXIS = 3u;
const uint FACING_VELOCITY = 4u;
const uint FACING_FIXED = 5u;

// How a kind is drawn, as bits of a set.
const uint CLASS_OPAQUE = 1u;
const uint CLASS_SOFT_BLENDED = 2u;
const uint CLASS_SOFT_ADDITIVE = 4u;
const uint CLASS_SHARP_BLENDED = 8u;
const uint CLASS_SHARP_ADDITIVE = 16u;

// Forces, solids and an effect's own code are met in slices of time, however long the step is.
const uint SLICES_A_SECOND = 60u;
const uint MAX_BOUNCES_IN_SLICE = 4u;

// Where the particles of a step come from.
const uint SOURCE_POOL = 0u;
const uint SOURCE_INSTANCES = 1u;
const uint SOURCE_PARENTS = 2u;
const uint SOURCE_POOL_IN_LOCKSTEP = 3u;

// The most children that one invocation spawns, and the most requests that a geometry shader's emits.
const uint MAX_BATCH = 16u;
const uint MAX_REQUESTS_EMITTED = 32u;

// What the bookkeeping shader of the compute path does.
const uint COMPACT_COUNT_REQUESTS = 0u;
const uint COMPACT_COUNT_POOL = 1u;
const uint COMPACT_FIND_MOVERS = 2u;
const uint COMPACT_FILL_HOLES = 3u;

// Whether a census counts all particles, or admits the newborn.
const uint CENSUS_ALL = 0u;
const uint CENSUS_NEWBORN = 1u;

// What is made of the particles for a view.
const uint GATHER_IN_ORDER = 0u;
const uint GATHER_FOR_SORT = 1u;
const uint GATHER_SPLATTING = 2u;
const uint GATHER_COVERAGE = 3u;
const uint COVERAGE_SAMPLES = 512u;
const uint SPLAT_TILE = 32u;
const uint OCCLUDER_CELL = 4u;
const uint OCCLUDER_LEVELS = 5u;
const uint LAYER_UNORDERED = 0u;
const uint LAYER_UNDER_SPLATS = 1u;
const uint LAYER_OVER_SPLATS = 2u;
const uint QUADS_IN_INSTANCE = 1024u;
const uint SORT_FIRST_RUN = 8u;
const uint SORT_MERGE_SPAN = 16u;
const uint SORT_GROUP_MERGES = 8u;
const uint MAX_MERGES = 20u;

// What a sprite pipeline draws to, and how much its fragment shader can do.
const uint PASS_FULL = 0u;
const uint PASS_SMALL = 1u;
const uint PASS_DEPTH_TESTED = 2u;
const uint SHADING_PLAIN = 0u;
const uint SHADING_TEXTURED = 1u;
const uint SHADING_STRETCHED = 2u;
const uint SHADING_SOFT = 3u;
const uint SHADING_LIT = 4u;
const uint SHADING_ALL = 5u;
const uint SHADING_CUSTOM = 6u;

// The off-screen stages.
const uint FILTER_POINT = 0u;
const uint FILTER_FARTHEST = 1u;
const uint FILTER_CHECKERBOARD = 2u;
const uint UPSAMPLE_BILINEAR = 0u;
const uint UPSAMPLE_NEAREST = 1u;
const uint UPSAMPLE_MIXED = 2u;
const uint SHOW_SMALL_COLOR = 3u;
const uint SHOW_SMALL_DEPTH = 4u;
const uint SHOW_EDGES = 5u;
const uint DEPTH_TILE = 4u;
const uint PROBE_SAMPLES = 4096u;
