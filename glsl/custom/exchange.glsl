// The variables through which the library's shaders and an effect's own code talk. The linker pairs them by
// name. Saved effects hold code compiled against them, so one may be added but none changed or removed.

vec3 hook_position;
vec3 hook_velocity;
float hook_age;
float hook_life;
vec4 hook_tint;
uint hook_id;
uint hook_kind;

vec3 hook_emitter_position;
vec4 hook_emitter_rotation;
float hook_emitter_scale;
float hook_emitter_time;
float hook_seconds;

vec4 hook_color;
vec2 hook_size;
float hook_rotation;

vec2 hook_uv;
float hook_progress;

vec4 hook_turn;
float hook_dissolve;
float hook_along;
float hook_facing;

uint hook_index;
vec4 hook_data;

vec3 hook_world_position;
vec3 hook_normal;
vec3 hook_to_camera;
float hook_depth;
float hook_scene_depth;
vec2 hook_screen_uv;

// `hook_sample` takes a texture's row, a place in it, how far that place changes from pixel to pixel, and the least mip level.
vec4 hook_texture;
vec2 hook_texture_uv;
vec2 hook_texture_footprint;
float hook_texture_level;
vec4 hook_texel;
