// Public names that the first releases did not have. Code that declares one of them itself is compiled without these lines.
#define particle_index hook_index
#define particle_data hook_data
#define particle_world_position hook_world_position
#define particle_normal hook_normal
#define particle_to_camera hook_to_camera
#define particle_depth hook_depth
#define particle_scene_depth hook_scene_depth
#define particle_screen_uv hook_screen_uv
