/* Every function refuses what a careless caller may pass, says why, and leaves the service fit for use. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support.h"

#define DOT "parameters.power = 2\n[[kind]]\nname = 'dot'\nlife = 9\nbirth.bursts = [{ count = 3 }]"
#define NOT_UTF8 "caf\xe9"

static AshpConfig config;
static AshpService service;
static AshpEffect effect;
static AshpInstance instance;
static AshpTarget target;
static AshpPass pass;
static AshpView view;
static AshpImage image;
static AshpCollider collider;
static AshpCamera camera;

static const float one[4] = {1, 1, 1, 1};
static const float corners[9] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
static const uint32_t triangle[3] = {0, 1, 2};
static const VkExtent2D extent = {WIDTH, HEIGHT};

/* Calls every function that takes a struct, with the one that `first` makes of a valid one. */
static void refuses_each_struct(void *(*first)(void *valid), const char *words, int are_optional_ones_refused) {
#define ANY(Type) (Type *)first(&(Type){.struct_size = sizeof(Type)})
    VkCommandBuffer cmd = renderer.cmd;
    AshpService no_service;
    AshpEffect no_effect;
    AshpInstance no_instance;
    AshpTarget no_target;
    AshpPass no_pass;
    AshpImage no_image;
    AshpCollider no_collider;
    AshpPreparedView no_view;

    REFUSED(ashp_query_support(vkGetInstanceProcAddr, config.instance, config.physical_device, ANY(AshpSupport)), INVALID, words);
    REFUSED(ashp_create_service(ANY(AshpConfig), &no_service), INVALID, words);
    REFUSED(ashp_get_service_info(service, ANY(AshpServiceInfo)), INVALID, words);
    REFUSED(ashp_load_effect(service, ANY(AshpEffectSource), &no_effect), INVALID, words);
    REFUSED(ashp_replace_effect(service, effect, ANY(AshpEffectSource)), INVALID, words);
    REFUSED(ashp_set_transform(service, instance, ANY(AshpTransform)), INVALID, words);
    REFUSED(ashp_teleport(service, instance, ANY(AshpTransform)), INVALID, words);
    REFUSED(ashp_emit(service, instance, ANY(AshpBurst)), INVALID, words);
    REFUSED(ashp_get_instance_info(service, instance, ANY(AshpInstanceInfo)), INVALID, words);
    REFUSED(ashp_set_level(service, ANY(AshpMesh), 16, NULL), INVALID, words);
    REFUSED(ashp_add_collider(service, ANY(AshpColliderDesc), NULL, &no_collider), INVALID, words);
    REFUSED(ashp_move_collider(service, collider, ANY(AshpTransform)), INVALID, words);
    REFUSED(ashp_next_event(service, ANY(AshpEvent)), INVALID, words);
    REFUSED(ashp_add_target(service, ANY(AshpTargetDesc), &no_target), INVALID, words);
    REFUSED(ashp_prepare_target(service, ANY(AshpTargetDesc)), INVALID, words);
    REFUSED(ashp_add_pass(service, ANY(AshpPassDesc), &no_pass), INVALID, words);
    REFUSED(ashp_render(service, cmd, ANY(AshpCamera), target), INVALID, words);
    REFUSED(ashp_render_stereo(service, cmd, &camera, ANY(AshpCamera), target), INVALID, words);
    REFUSED(ashp_prepare_view(service, cmd, ANY(AshpCamera), pass, extent, &no_view), INVALID, words);
    REFUSED(ashp_announce_view(service, ANY(AshpCamera)), INVALID, words);
    REFUSED(ashp_set_settings(service, ANY(AshpSettings)), INVALID, words);
    REFUSED(ashp_add_image(service, ANY(AshpImageDesc), &no_image), INVALID, words);
    REFUSED(ashp_get_light(service, 0, ANY(AshpLight), NULL), INVALID, words);
    REFUSED(ashp_set_environment(service, ANY(AshpEnvironment)), INVALID, words);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .lights = ANY(AshpLight), .light_count = 1)), INVALID, words);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .shadow_map = image, .cascades = ANY(AshpLightLayer), .cascade_count = 1)), INVALID, words);
    REFUSED(ashp_prepare_environment(service, ANY(AshpEnvironment)), INVALID, words);
    REFUSED(ashp_get_stats(service, ANY(AshpStats)), INVALID, words);
    REFUSED(ashp_get_effect_stats(service, effect, ANY(AshpEffectStats)), INVALID, words);
    REFUSED(ashp_get_view_stats(service, 0, ANY(AshpViewStats)), INVALID, words);
    REFUSED(ashp_get_gpu_zone(service, 0, ANY(AshpGpuZone)), INVALID, words);
    if (!are_optional_ones_refused) return;
    REFUSED(ashp_spawn(service, effect, ANY(AshpTransform), &no_instance), INVALID, words);
    REFUSED(ashp_play(service, effect, ANY(AshpTransform), NULL), INVALID, words);
    REFUSED(ashp_set_birthplaces(service, instance, ANY(AshpMesh), 0), INVALID, words);
    REFUSED(ashp_set_view_settings(service, view, ANY(AshpSettings)), INVALID, words);
    REFUSED(ashp_set_view_environment(service, view, ANY(AshpEnvironment)), INVALID, words);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .fog = ANY(AshpFog))), INVALID, words);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .froxels = ANY(AshpFroxels))), INVALID, words);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .clip_plane = ANY(AshpClipPlane))), INVALID, words);
}

static void *null(void *valid) {
    (void)valid;
    return NULL;
}

static void *without_size(void *valid) { return memset(valid, 0, sizeof(uint32_t)); }

static void *with_garbage_size(void *valid) { return memset(valid, 0xcd, sizeof(uint32_t)); }

/* A copy that lacks the last byte. It is on the heap, where AddressSanitizer sees any access beyond it. */
static void *cut_short(void *valid) {
    static void *copy;
    const uint32_t size = valid ? --*(uint32_t *)valid : 0;
    free(copy);
    return copy = valid ? memcpy(malloc(size), valid, size) : NULL;
}

/* Calls every function that takes a service, with handles that are all stale. */
static void refuses_each_handle(AshpService service, uint64_t id, int is_service_stale) {
    const AshpEffect effect = {id};
    const AshpInstance instance = {id};
    const AshpCollider collider = {id};
    const AshpView view = {id};
    const AshpTransform *place = ASHP_DESC(AshpTransform, .scale = 1);
    VkCommandBuffer cmd = renderer.cmd;
    AshpInstance spawned = {7};
    AshpParameter parameter;
    AshpKind kind;
    AshpPreparedView prepared;
    float values[4];

    REFUSED(ashp_replace_effect(service, effect, SOURCE(DOT)), STALE, "");
    REFUSED(ashp_unload_effect(service, effect), STALE, "");
    REFUSED(ashp_reserve(service, effect, 1), STALE, "");
    REFUSED(ashp_find_parameter(service, effect, "power", &parameter), STALE, "");
    REFUSED(ashp_find_kind(service, effect, "dot", &kind), STALE, "");
    REFUSED(ashp_get_effect_stats(service, effect, ASHP_DESC(AshpEffectStats, .alive = 0)), STALE, "");
    REFUSED(ashp_play(service, effect, NULL, NULL), STALE, "");
    REFUSED(ashp_spawn(service, effect, NULL, &spawned), STALE, "");
    EXPECT(spawned.id == 0);
    REFUSED(ashp_remove_instance(service, instance), STALE, "");
    REFUSED(ashp_stop(service, instance), STALE, "");
    REFUSED(ashp_remove_when_finished(service, instance), STALE, "");
    REFUSED(ashp_reset(service, instance), STALE, "");
    REFUSED(ashp_seek(service, instance, 1), STALE, "");
    REFUSED(ashp_set_transform(service, instance, place), STALE, "");
    REFUSED(ashp_teleport(service, instance, place), STALE, "");
    REFUSED(ashp_set_velocity(service, instance, one), STALE, "");
    REFUSED(ashp_set_target_point(service, instance, one), STALE, "");
    REFUSED(ashp_set_paused(service, instance, VK_TRUE), STALE, "");
    REFUSED(ashp_set_visible(service, instance, VK_TRUE), STALE, "");
    REFUSED(ashp_set_view_mask(service, instance, 1), STALE, "");
    REFUSED(ashp_set_rate(service, instance, 1), STALE, "");
    REFUSED(ashp_set_time_scale(service, instance, 1), STALE, "");
    REFUSED(ashp_set_tint(service, instance, one), STALE, "");
    REFUSED(ashp_set_seed(service, instance, 1), STALE, "");
    REFUSED(ashp_set_priority(service, instance, 1), STALE, "");
    REFUSED(ashp_set_user_data(service, instance, 1), STALE, "");
    REFUSED(ashp_set_parameter(service, instance, "power", one, 1), STALE, "");
    REFUSED(ashp_set_parameter_by_id(service, instance, (AshpParameter){1}, one, 1), STALE, "");
    REFUSED(ashp_get_parameter(service, instance, "power", values, NULL), STALE, "");
    REFUSED(ashp_emit(service, instance, ASHP_DESC(AshpBurst, .kind_name = "dot")), STALE, "");
    REFUSED(ashp_get_instance_info(service, instance, ASHP_DESC(AshpInstanceInfo, .age = 0)), STALE, "");
    REFUSED(ashp_set_birthplaces(service, instance, NULL, 0), STALE, "");
    REFUSED(ashp_set_vertices(service, instance, renderer.readback, 0, 12), STALE, "");
    REFUSED(ashp_move_collider(service, collider, place), STALE, "");
    REFUSED(ashp_set_collider_layers(service, collider, 1), STALE, "");
    REFUSED(ashp_remove_collider(service, collider), STALE, "");
    REFUSED(ashp_remove_target(service, (AshpTarget){id}), STALE, "");
    REFUSED(ashp_remove_pass(service, (AshpPass){id}), STALE, "");
    REFUSED(ashp_render(service, cmd, &camera, (AshpTarget){id}), STALE, "");
    REFUSED(ashp_render_stereo(service, cmd, &camera, &camera, (AshpTarget){id}), STALE, "");
    REFUSED(ashp_prepare_view(service, cmd, &camera, (AshpPass){id}, extent, &prepared), STALE, "");
    REFUSED(ashp_draw(service, cmd, (AshpPreparedView){id}), STALE, "");
    REFUSED(ashp_remove_image(service, (AshpImage){id}), STALE, "");
    REFUSED(ashp_remove_view(service, view), STALE, "");
    REFUSED(ashp_set_view_settings(service, view, NULL), STALE, "");
    REFUSED(ashp_set_view_environment(service, view, NULL), STALE, "");
    if (id != 0) REFUSED(ashp_bind_image(service, "screen", (AshpImage){id}), STALE, "");
    if (!is_service_stale) return;

    /* The service is looked up first, so the other arguments do not matter. */
    REFUSED(ashp_destroy_service(service), STALE, "AshpService");
    REFUSED(ashp_get_service_info(service, NULL), STALE, "AshpService");
    REFUSED(ashp_load_effect(service, NULL, NULL), STALE, "AshpService");
    REFUSED(ashp_has_instance(service, instance, NULL), STALE, "AshpService");
    REFUSED(ashp_remove_level(service), STALE, "AshpService");
    REFUSED(ashp_set_budget(service, 0), STALE, "AshpService");
    REFUSED(ashp_simulate(service, cmd, 0), STALE, "AshpService");
    REFUSED(ashp_release_prepared(service), STALE, "AshpService");
}

static void refuses_null_pointers(void) {
    AshpParameter parameter;
    AshpKind kind;
    AshpView no_view;
    AshpPreparedView prepared;
    VkPhysicalDeviceFeatures core = {0};
    AshpSupport support = {.struct_size = sizeof support};
    const AshpTargetDesc desc = screen();
    float values[4];

    REFUSED(ashp_query_support(NULL, config.instance, config.physical_device, &support), INVALID, "`get_instance_proc_addr` is null");
    REFUSED(ashp_query_support(vkGetInstanceProcAddr, NULL, config.physical_device, &support), INVALID, "`instance` is null");
    REFUSED(ashp_query_support(vkGetInstanceProcAddr, config.instance, NULL, &support), INVALID, "`physical_device` is null");
    REFUSED(ashp_enable_features(ASHP_FEATURE_TRANSFORM_FEEDBACK, &core, NULL), INVALID, "`feedback` is null");
    EXPECT(!core.geometryShader);
    REFUSED(ashp_create_service(&config, NULL), INVALID, "null");
    REFUSED(ashp_load_effect(service, SOURCE(DOT), NULL), INVALID, "null");
    REFUSED(ashp_find_parameter(service, effect, NULL, &parameter), INVALID, "`name` is null");
    REFUSED(ashp_find_parameter(service, effect, "power", NULL), INVALID, "null");
    REFUSED(ashp_find_kind(service, effect, NULL, &kind), INVALID, "`name` is null");
    REFUSED(ashp_spawn(service, effect, NULL, NULL), INVALID, "null");
    REFUSED(ashp_set_tint(service, instance, NULL), INVALID, "`tint` is null");
    REFUSED(ashp_set_parameter(service, instance, NULL, one, 1), INVALID, "`name` is null");
    REFUSED(ashp_set_parameter(service, instance, "power", NULL, 1), INVALID, "`values` is null");
    REFUSED(ashp_get_parameter(service, instance, NULL, values, NULL), INVALID, "`name` is null");
    REFUSED(ashp_get_parameter(service, instance, "power", NULL, NULL), INVALID, "`values` is null");
    REFUSED(ashp_has_instance(service, instance, NULL), INVALID, "`exists` is null");
    REFUSED(ashp_set_birthplaces(service, instance, ASHP_DESC(AshpMesh, .vertex_count = 3), 0), INVALID, "`positions` is null");
    REFUSED(ashp_set_level(service, ASHP_DESC(AshpMesh, .vertex_count = 3, .positions = corners, .index_count = 3), 16, NULL), INVALID, "`indices` is null");
    REFUSED(ashp_set_vertices(service, instance, VK_NULL_HANDLE, 0, 12), INVALID, "`buffer` is null");
    REFUSED(ashp_set_wind(service, NULL), INVALID, "`wind` is null");
    REFUSED(ashp_shift_origin(service, NULL), INVALID, "`offset` is null");
    REFUSED(ashp_add_target(service, &desc, NULL), INVALID, "null");
    REFUSED(ashp_simulate(service, NULL, 0), INVALID, "`cmd` is null");
    REFUSED(ashp_render(service, NULL, &camera, target), INVALID, "`cmd` is null");
    REFUSED(ashp_render_stereo(service, NULL, &camera, &camera, target), INVALID, "`cmd` is null");
    REFUSED(ashp_prepare_view(service, NULL, &camera, pass, extent, &prepared), INVALID, "`cmd` is null");
    REFUSED(ashp_prepare_view(service, renderer.cmd, &camera, pass, extent, NULL), INVALID, "`view` is null");
    REFUSED(ashp_bind_image(service, NULL, image), INVALID, "`name` is null");
    REFUSED(ashp_add_view(service, NULL, &no_view), INVALID, "`name` is null");
}

static void refuses_text_that_is_not_utf8(void) {
    AshpEffect no_effect;
    AshpParameter parameter;
    AshpKind kind;
    AshpView no_view;
    float values[4];

    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .shipped = NOT_UTF8), &no_effect), INVALID, "`shipped` is not UTF-8");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .path = NOT_UTF8), &no_effect), INVALID, "`path` is not UTF-8");
    REFUSED(ashp_load_effect(service, SOURCE("[[kind]]\nname = '" NOT_UTF8 "'"), &no_effect), EFFECT, "UTF-8");
    REFUSED(ashp_find_parameter(service, effect, NOT_UTF8, &parameter), INVALID, "not UTF-8");
    REFUSED(ashp_find_kind(service, effect, NOT_UTF8, &kind), INVALID, "not UTF-8");
    REFUSED(ashp_set_parameter(service, instance, NOT_UTF8, one, 1), INVALID, "not UTF-8");
    REFUSED(ashp_get_parameter(service, instance, NOT_UTF8, values, NULL), INVALID, "not UTF-8");
    REFUSED(ashp_emit(service, instance, ASHP_DESC(AshpBurst, .kind_name = NOT_UTF8)), INVALID, "not UTF-8");
    REFUSED(ashp_bind_image(service, NOT_UTF8, image), INVALID, "not UTF-8");
    REFUSED(ashp_add_view(service, NOT_UTF8, &no_view), INVALID, "not UTF-8");
}

/* Hides the functions of Vulkan 1.1, as an instance that was made for 1.0 may. */
static PFN_vkVoidFunction VKAPI_CALL only_vulkan_1_0(VkInstance instance, const char *name) {
    return name[strlen(name) - 1] == '2' ? NULL : vkGetInstanceProcAddr(instance, name);
}

static void refuses_bad_configs(void) {
#define REFUSED_CONFIG(change, error, words)                        \
    do {                                                            \
        AshpConfig changed = config;                                \
        AshpService made = {7};                                     \
        changed.change;                                             \
        REFUSED(ashp_create_service(&changed, &made), error, words); \
        EXPECT(made.id == 0);                                       \
    } while (0)
    REFUSED_CONFIG(get_instance_proc_addr = NULL, INVALID, "null");
    REFUSED_CONFIG(get_instance_proc_addr = only_vulkan_1_0, UNSUPPORTED, "apiVersion");
    REFUSED_CONFIG(instance = NULL, INVALID, "null");
    REFUSED_CONFIG(physical_device = NULL, INVALID, "null");
    REFUSED_CONFIG(device = NULL, INVALID, "null");
    REFUSED_CONFIG(device_info = &(VkDeviceCreateInfo){0}, INVALID, "sType");
    REFUSED_CONFIG(flags = 0x100, INVALID, "AshpConfigFlags");
    REFUSED_CONFIG(features = 0x100, INVALID, "AshpFeatureFlags");
    REFUSED_CONFIG(features = ASHP_FEATURE_DEBUG_UTILS, UNSUPPORTED, "VK_EXT_debug_utils");
    REFUSED_CONFIG(frames_in_flight = 17, INVALID, "frames_in_flight");
    REFUSED_CONFIG(path = 3, INVALID, "3 is no AshpPath");
    REFUSED_CONFIG(path = ASHP_PATH_FEEDBACK; changed.device_info = NULL, UNSUPPORTED, "did not enable");
    REFUSED_CONFIG(byte_count_draw = 3, INVALID, "AshpByteCountDraw");
    REFUSED_CONFIG(up = 3, INVALID, "AshpUpAxis");
    REFUSED_CONFIG(max_events = UINT32_MAX, INVALID, "max_events");
    REFUSED_CONFIG(depth_order = 3, INVALID, "AshpDepthOrder");
    REFUSED_CONFIG(technique = 6, INVALID, "AshpTechnique");
    REFUSED_CONFIG(pipeline_threads = 999, INVALID, "pipeline_threads");
    REFUSED_CONFIG(allocator = &(AshpAllocator){0}, INVALID, "struct_size");
    REFUSED_CONFIG(allocator = ASHP_DESC(AshpAllocator, .user_data = NULL), INVALID, "`allocate` is null");
    REFUSED_CONFIG(shading_binding_count = 1, INVALID, "`shading_bindings` is null");
    REFUSED_CONFIG(shading_binding_count = SIZE_MAX, LIMIT, "shading_bindings");
}

static void refuses_unknown_enums_and_bad_values(void) {
#define REFUSED_TARGET(change, error, words)                                \
    do {                                                                    \
        AshpTargetDesc desc = screen();                                     \
        desc.change;                                                        \
        REFUSED(ashp_add_target(service, &desc, &no_target), error, words); \
    } while (0)
#define IMAGE(...) ASHP_DESC(AshpImageDesc, .image = renderer.depth.handle, .extent = extent, __VA_ARGS__)
#define MESH(...) ASHP_DESC(AshpMesh, .positions = corners, __VA_ARGS__)
    AshpTarget no_target;
    AshpEffect no_effect;
    AshpPass no_pass;
    AshpImage no_image;
    AshpCollider no_collider;
    AshpCamera changed = camera;

    REFUSED_TARGET(flags = 0x8, INVALID, "AshpTargetFlags");
    REFUSED_TARGET(content = 6, INVALID, "AshpContent");
    REFUSED_TARGET(color_format = (VkFormat)999, INVALID, "999");
    REFUSED_TARGET(color_format = VK_FORMAT_UNDEFINED, UNSUPPORTED, "UNDEFINED");
    REFUSED_TARGET(depth_format = VK_FORMAT_UNDEFINED, UNSUPPORTED, "depth");
    REFUSED_TARGET(depth_layout = (VkImageLayout)-1, INVALID, "-1");
    REFUSED_TARGET(samples = (VkSampleCountFlagBits)3, UNSUPPORTED, "3 samples");
    REFUSED_TARGET(extent.width = 0, INVALID, "empty");
    REFUSED_TARGET(color_image = VK_NULL_HANDLE, INVALID, "null");
    REFUSED(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .subpass = 0), &no_pass), INVALID, "neither");
    REFUSED(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .color_format = (VkFormat)999), &no_pass), INVALID, "color_format");
    REFUSED(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .color_format = COLOR_FORMAT, .other_color_count = 1), &no_pass), INVALID, "null");
    REFUSED(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .render_pass = renderer.pass, .other_color_count = SIZE_MAX), &no_pass), LIMIT, "attachments");
    REFUSED(ashp_add_image(service, IMAGE(.format = DEPTH_FORMAT, .shape = 3), &no_image), INVALID, "AshpImageShape");
    REFUSED(ashp_add_image(service, IMAGE(.format = DEPTH_FORMAT, .flags = 2), &no_image), INVALID, "AshpImageFlags");
    REFUSED(ashp_add_image(service, IMAGE(.format = DEPTH_FORMAT, .layout = (VkImageLayout)99), &no_image), INVALID, "`layout` is 99");
    REFUSED(ashp_add_image(service, IMAGE(.format = DEPTH_FORMAT, .mips = 40), &no_image), INVALID, "mip");

    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .flags = 4)), INVALID, "AshpSettingsFlags");
    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .technique = UINT32_MAX)), INVALID, "AshpTechnique");
    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .depth_filter = 4)), INVALID, "AshpDepthFilter");
    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .debug_view = 5)), INVALID, "AshpDebugView");
    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .debug_view = ASHP_DEBUG_VIEW_OVERDRAW)), INVALID, "ASHP_CONFIG_DEBUG_VIEWS");
    REFUSED(ashp_set_settings(service, ASHP_DESC(AshpSettings, .scale = 9)), INVALID, "scale");
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .light_count = SIZE_MAX)), LIMIT, "lights");
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .exposure = NAN)), INVALID, "exposure");
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .transmittance = image)), INVALID, "`transmittance_layer` is null");
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .froxels = ASHP_DESC(AshpFroxels, .image = image, .near_distance = 3,
        .far_distance = 2, .power = 4))), INVALID, "from 3 to 2 with the power Some(4.0)");

    REFUSED(ashp_add_collider(service, ASHP_DESC(AshpColliderDesc, .shape = 4), NULL, &no_collider), INVALID, "AshpColliderShape");
    REFUSED(ashp_add_collider(service, ASHP_DESC(AshpColliderDesc, .layers = 1 << 16), NULL, &no_collider), INVALID, "16 layers");
    REFUSED(ashp_add_collider(service, ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_SPHERE), NULL, &no_collider), INVALID, "radius");
    REFUSED(ashp_set_birthplaces(service, instance, NULL, 3), INVALID, "AshpMeshPart");
    REFUSED(ashp_set_birthplaces(service, instance, MESH(.vertex_count = SIZE_MAX), 0), LIMIT, "positions");
    REFUSED(ashp_set_birthplaces(service, instance, MESH(.vertex_count = 3, .stride = 8), 0), INVALID, "stride");
    REFUSED(ashp_set_level(service, MESH(.vertex_count = 3, .indices = triangle, .index_count = 2), 16, NULL), INVALID, "multiple of 3");
    REFUSED(ashp_set_level(service, MESH(.vertex_count = 2, .indices = triangle, .index_count = 3), 16, NULL), EFFECT, "vert");

    REFUSED(ashp_set_transform(service, instance, ASHP_DESC(AshpTransform, .position = {NAN})), INVALID, "finite");
    REFUSED(ashp_set_transform(service, instance, ASHP_DESC(AshpTransform, .scale = 2, .matrix = {1})), INVALID, "matrix");
    REFUSED(ashp_set_transform(service, instance, ASHP_DESC(AshpTransform, .rotation = {1}, .direction = {1})), INVALID, "both");
    REFUSED(ashp_set_parameter(service, instance, "power", one, 0), INVALID, "from 1 to 4");
    REFUSED(ashp_set_parameter(service, instance, "power", one, SIZE_MAX), INVALID, "from 1 to 4");
    REFUSED(ashp_set_parameter(service, instance, "power", one, 3), INVALID, "power");
    REFUSED(ashp_set_parameter(service, instance, "powr", one, 1), INVALID, "power");
    REFUSED(ashp_emit(service, instance, ASHP_DESC(AshpBurst, .count = 1)), INVALID, "either");
    REFUSED(ashp_seek(service, instance, INFINITY), INVALID, "age");
    changed.depth_order = 3;
    REFUSED(ashp_render(service, renderer.cmd, &changed, target), INVALID, "AshpDepthOrder");
    REFUSED(ashp_render(service, renderer.cmd, ASHP_DESC(AshpCamera, .mask = 1), target), INVALID, "view");
    REFUSED(ashp_render(service, renderer.cmd, ASHP_DESC(AshpCamera, .motion_now = {1}), target), INVALID, "motion_before");

    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .shipped = NULL), &no_effect), INVALID, "none of");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .shipped = "fire", .path = "a"), &no_effect), INVALID, "shipped");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .shipped = "fyre"), &no_effect), EFFECT, "\"fire\"");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .path = "absent.toml"), &no_effect), NOT_FOUND, "absent.toml");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .data_size = 1), &no_effect), INVALID, "`data` is null");
    REFUSED(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .data = "", .data_size = SIZE_MAX), &no_effect), INVALID, "limit");
    REFUSED(ashp_load_effect(service, SOURCE("[[kind]]\nlife = -1"), &no_effect), EFFECT, "memory.toml:3:");
    REFUSED(ashp_load_effect(service, SOURCE("glsl.file = '/dev/zero'\n[[kind]]"), &no_effect), EFFECT, "regular file");
}

/* A struct from a later header works, unless it sets a field that this library lacks. */
static void takes_longer_structs(void) {
    struct { AshpSettings known; uint32_t later; } settings = {{.struct_size = sizeof settings}, 0};
    struct { AshpStats known; uint64_t later; } stats = {{.struct_size = sizeof stats}, 7};
    struct Light { AshpLight known; uint32_t later; } lights[2] = {
        {{.struct_size = sizeof(struct Light), .range = 1}, 0}, {{.struct_size = sizeof(struct Light), .range = -5}, 0}};

    OK(ashp_set_settings(service, &settings.known));
    settings.later = 1;
    REFUSED(ashp_set_settings(service, &settings.known), UNSUPPORTED, "this release");
    OK(ashp_get_stats(service, &stats.known));
    EXPECT(stats.known.struct_size == sizeof stats && stats.later == 0);
    REFUSED(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .lights = &lights[0].known, .light_count = 2)), INVALID, "-5");
}

int main(int argc, char **argv) {
    AshpService other;
    AshpEffect others_effect;
    AshpStats stats = {.struct_size = sizeof stats};

    EXPECT(ashp_version() == ASHP_VERSION && strcmp(ashp_last_error(), "") == 0);
    config = start(argc, argv);
    camera = flat_camera();
    const AshpTargetDesc desc = screen();
    OK(ashp_create_service(&config, &service));
    OK(ashp_load_effect(service, SOURCE(DOT), &effect));
    OK(ashp_spawn(service, effect, NULL, &instance));
    OK(ashp_add_target(service, &desc, &target));
    OK(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .render_pass = renderer.pass), &pass));
    OK(ashp_add_view(service, "mirror", &view));
    OK(ashp_add_image(service, IMAGE(.format = DEPTH_FORMAT), &image));
    OK(ashp_add_collider(service, ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_PLANE), NULL, &collider));
    OK(ashp_create_service(&config, &other));
    OK(ashp_load_effect(other, SOURCE(DOT), &others_effect));

    renderer_begin_frame(&renderer);
    REFUSED(ashp_render(service, renderer.cmd, &camera, target), INVALID, "simulate");
    REFUSED(ashp_simulate(service, renderer.cmd, NAN), INVALID, "finite");
    OK(ashp_simulate(service, renderer.cmd, 0.1f));
    refuses_each_struct(null, "is null", 0);
    refuses_each_struct(without_size, "`struct_size`", 1);
    refuses_each_struct(with_garbage_size, "`struct_size`", 1);
    refuses_each_struct(cut_short, "`struct_size`", 1);
    cut_short(NULL);
    refuses_each_handle(service, 0, 0);
    refuses_each_handle(service, UINT64_MAX, 0);
    refuses_each_handle(service, others_effect.id, 0);
    OK(ashp_destroy_service(other));
    refuses_each_handle(other, others_effect.id, 1);
    refuses_each_handle((AshpService){0}, effect.id, 1);
    refuses_null_pointers();
    refuses_text_that_is_not_utf8();
    refuses_bad_configs();
    refuses_unknown_enums_and_bad_values();
    takes_longer_structs();
    renderer_submit(&renderer);

    /* None of that has spawned or removed anything. */
    step(service, 2, 0.1f);
    OK(ashp_get_stats(service, &stats));
    EXPECT(stats.alive == 3);
    OK(ashp_destroy_service(service));
    renderer_destroy(&renderer);
    return 0;
}
