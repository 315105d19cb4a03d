// Numbers that Rust and GLSL share. A test holds this file against `src/shaders/constants.rs`.

// The numbers of the bits in the FEATURES specialization constants.
const uint USES_LOCAL_SPACE = 0u;
const uint USES_WIDE_RECORDS = 1u;
const uint USES_LONG_RECORDS = 2u;
const uint USES_RANDOM_LIFE = 3u;
const uint USES_RANDOM_MOTION = 4u;
const uint USES_RANDOM_LOOK = 5u;
const uint USES_DISTRIBUTIONS = 6u;
const uint USES_DRAG = 7u;
const uint USES_WIND = 8u;
const uint USES_IMMORTALS = 9u;
const uint USES_TURBULENCE = 10u;
const uint USES_DEPTH_COLLISION = 11u;
const uint USES_ROTATION = 12u;
const uint USES_FACING = 13u;
const uint USES_FLIPBOOK = 14u;
const uint USES_FLICKER = 15u;
const uint USES_NEAR_FADE = 16u;
const uint USES_TRAILS = 17u;
const uint USES_BIRTH_HOOK = 18u;
const uint USES_UPDATE_HOOK = 19u;
const uint USES_LOOK_HOOK = 20u;
const uint USES_STORED_TRAITS = 21u;
const uint USES_MANY_EFFECTS = 22u;
const uint USES_SCALE_BY = 23u;
const uint USES_HOST_SOLIDS = 24u;
const uint USES_CAPSULES = 25u;
const uint USES_REPORTS = 26u;
const uint USES_SLICES = 27u;
const uint USES_SLICE_EVENTS = 28u;
const uint USES_Z_UP = 29u;
const uint USES_NEGATIVE_Y_UP = 30u;
const uint USES_SHAPE_PARTS = 31u;
const uint USES_SPREAD = 32u;
const uint USES_BIRTH_EVENTS = 33u;
const uint USES_FLASHES = 34u;
const uint USES_STEERING = 35u;
const uint USES_SPEED_CURVE = 36u;
const uint USES_DRAG_CURVE = 37u;
const uint USES_RADIUS = 38u;
const uint USES_LANDING = 39u;
const uint USES_LIFE_COST = 40u;
const uint USES_RIBBONS = 41u;
const uint USES_FADES = 42u;
const uint USES_EASING = 43u;
const uint USES_PALETTE = 44u;
const uint USES_BY_SPEED = 45u;
const uint USES_SIDE_CURVES = 46u;
const uint USES_MIRROR = 47u;
const uint USES_DISSOLVE = 48u;
const uint USES_PIVOT = 49u;
const uint USES_TUMBLE = 50u;
const uint USES_SPIN_CURVE = 51u;
const uint USES_WORLD_FACING = 52u;
const uint USES_BIRTHPLACES = 53u;
const uint USES_HOST_SHAPE = 54u;
const uint USES_VECTOR_FIELDS = 55u;
const uint USES_FIELD_SOLIDS = 56u;
const uint USES_SURFACE_FORCE = 57u;
const uint USES_WORLD_FORCES = 58u;
const uint USES_LEVEL = 59u;
const uint USES_HEADINGS = 60u;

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
const uint ROW_BIRTH_AXIS = 51u;
const uint ROW_SPREAD = 52u;
const uint ROW_ARC = 53u;
const uint ROW_INNER_RADIUS = 54u;
const uint ROW_INNER_ANGLE = 55u;
const uint ROW_SPACING = 56u;
const uint ROW_THRUST = 57u;
const uint ROW_DAMPING = 58u;
const uint ROW_RADIAL = 59u;
const uint ROW_TANGENTIAL = 60u;
const uint ROW_MAX_SPEED = 61u;
const uint ROW_CONTACT = 62u;
const uint ROW_TUMBLE = 63u;
const uint ROW_PIVOT = 64u;
const uint ROW_SCALE = 65u;
const uint ROW_MIRROR = 68u;
const uint ROW_FADES = 69u;
const uint ROW_SPEED_RANGE = 70u;
const uint ROW_RIBBON = 71u;
const uint ROW_RIBBON_LENGTH = 72u;
const uint ROW_MESHES = 73u;
const uint ROW_CURVES = 74u;
const uint FIXED_ROWS = 77u;

// The curves that few kinds have. Their keys follow the rows of the last kind, and ROW_CURVES says where.
const uint CURVE_SPEED = 0u;
const uint CURVE_DRAG = 1u;
const uint CURVE_SPIN = 2u;
const uint CURVE_WIDTH = 3u;
const uint CURVE_HEIGHT = 4u;
const uint CURVE_PALETTE = 5u;
const uint CURVE_SIZE_BY_SPEED = 6u;
const uint CURVE_COLOR_BY_SPEED = 7u;
const uint CURVE_DISSOLVE = 8u;
const uint CURVE_RIBBON_WIDTH = 9u;
const uint CURVE_RIBBON_COLOR = 10u;
const uint CURVE_EMISSION = 11u;

// The rows of each entry of the lists that follow them.
const uint FORCE_ROWS = 5u;
const uint SOLID_ROWS = 5u;
const uint COLOR_KEY_ROWS = 2u;
const uint SPRITE_ROWS = 4u;
const uint HOST_SOLID_ROWS = 6u;
const uint MESH_ROWS = 2u;
const uint GRID_ROWS = 4u;
const uint HOST_SHAPE_ROWS = 2u;

// Choices. Zero marks a list's padding.
const uint EVENT_DEATH = 1u;
const uint EVENT_LIFE = 2u;
const uint EVENT_COLLISION = 3u;
const uint EVENT_BIRTH = 4u;
const uint SHAPE_SPHERE = 1u;
const uint SHAPE_BALL = 2u;
const uint SHAPE_BOX = 3u;
const uint SHAPE_DISC = 4u;
const uint SHAPE_RING = 5u;
const uint SHAPE_CONE = 6u;
const uint SHAPE_LINE = 7u;
const uint SHAPE_CYLINDER = 8u;
const uint SHAPE_LISTED = 9u;
const uint SHAPE_HOST = 10u;
const uint DIRECTION_OUTWARD = 1u;
const uint DIRECTION_RANDOM = 2u;
const uint DIRECTION_TANGENT = 3u;
const uint DIRECTION_AXIS = 4u;
const uint FIELD_ATTRACTOR = 1u;
const uint FIELD_VORTEX = 2u;
const uint FIELD_TURBULENCE = 3u;
const uint FIELD_VECTORS = 4u;
const uint FIELD_SURFACE = 5u;
const uint SOLID_PLANE = 1u;
const uint SOLID_SPHERE = 2u;
const uint SOLID_BOX = 3u;
const uint SOLID_DEPTH = 4u;
const uint SOLID_HOST = 5u;
const uint SOLID_FIELD = 6u;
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
const uint FACING_RANDOM = 6u;
const uint FACING_LAUNCH = 7u;
const uint FACING_EMITTER = 8u;
const uint FACING_UPRIGHT = 9u;
const uint LANDING_STILL = 1u;
const uint LANDING_FLAT = 2u;

// How a kind is drawn, as bits of a set. Quads have the low byte, ribbons the next and meshes the third.
const uint CLASS_OPAQUE = 1u;
const uint CLASS_SOFT_BLENDED = 2u;
const uint CLASS_SOFT_ADDITIVE = 4u;
const uint CLASS_SHARP_BLENDED = 8u;
const uint CLASS_SHARP_ADDITIVE = 16u;
const uint CLASS_SOFT_MULTIPLY = 32u;
const uint CLASS_SHARP_MULTIPLY = 64u;
const uint CLASS_DISTORT = 128u;

// What an entry of a list is, and the rows that it takes. The FORMS specialization constant has a bit for each but
// the first.
const uint FORM_QUAD = 0u;
const uint FORM_STYLED_QUAD = 1u;
const uint FORM_SEGMENT = 2u;
const uint FORM_MESH = 3u;
const uint QUAD_ROWS = 4u;
const uint STYLED_ROWS = 5u;
const uint FORM_ROWS = 10u;

// The bit of FORMS for lists in which some sprites are in the atlas of floats, and the bit that marks their cells.
const uint FORM_FLOAT_SPRITE = 4u;
const uint CELL_IS_FLOAT = 8388608u;

// The bit of FORMS for lists in which some entries have maps, the rows that those take after any form's, and their flags.
const uint FORM_MAPS = 5u;
const uint MAP_ROWS = 4u;
const uint MAP_SIX_WAY = 1u;
const uint MAP_NORMAL = 2u;
const uint MAP_MOTION = 4u;
const uint MAP_IS_SPRITE = 8u;
const uint MAP_FIRST_PREMULTIPLIED = 16u;
const uint MAP_SECOND_PREMULTIPLIED = 32u;

// What a view has of the host's scene. The first is set with any other.
const uint SCENE_EXPOSURE = 1u;
const uint SCENE_LIGHTS = 2u;
const uint SCENE_SHADOW = 4u;
const uint SCENE_TRANSMITTANCE = 8u;
const uint SCENE_FOG = 16u;
const uint SCENE_FROXELS = 32u;
const uint MAX_CASCADES = 4u;
const uint LIGHT_SLABS = 32u;
const uint LIGHT_WORDS = 8u;

// Two more such bits: of a pipeline that multiplies, and of a gather for two eyes.
const uint SCENE_MULTIPLY = 64u;
const uint SCENE_STEREO = 128u;

// What a target holds.
const uint CONTENT_COLOR = 0u;
const uint CONTENT_DEPTH = 1u;
const uint CONTENT_TRANSMITTANCE = 2u;
const uint CONTENT_MASK = 3u;
const uint CONTENT_MOTION = 4u;
const uint CONTENT_DISTORTION = 5u;
const uint MAX_HAZE_PIXELS = 64u;

// How the points of ribbons are joined and measured.
const uint LINK_INSERT = 0u;
const uint LINK_JOIN = 1u;
const uint LINK_START_MEASURING = 2u;
const uint LINK_MEASURE = 3u;
const uint JUMPS_IN_PASS = 8u;
const uint ORDER_MASK = 1048575u;

// Forces, solids and an effect's own code are met in slices of time, however long the step is.
const uint SLICES_A_SECOND = 60u;
const uint MAX_BOUNCES_IN_SLICE = 5u;
const uint MAX_TRACE_STEPS = 64u;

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
const uint CORNER_AREA_UNIT = 256u;
const uint QUADS_IN_INSTANCE = 1024u;

// The grid by which smoke dims splats, and the steps that fill it.
const uint SMOKE_CELL = 16u;
const uint SMOKE_SLICES = 48u;
const uint BROAD_HEADER = 3u;
const uint MAX_BROAD_QUADS = 16384u;
const uint SMOKE_ADD = 0u;
const uint SMOKE_SUM = 1u;

// The steps of the sort. A list no longer than the sample takes only the first.
const uint SORT_SAMPLE = 0u;
const uint SORT_COUNT = 1u;
const uint SORT_PLACE = 2u;
const uint SORT_SCATTER = 3u;
const uint SORT_FINISH = 4u;
const uint SORT_SAMPLES = 4096u;
const uint SORT_BUCKETS = 1024u;
const uint SORT_BUCKET_SIZE = 512u;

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
