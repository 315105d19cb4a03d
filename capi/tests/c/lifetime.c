/* A service's whole life: the host's memory and files, threads, instances, events and statistics. */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "support.h"

/* Its particles come from bursts, fly along the effect's +Y, and die on any solid of the host's. */
#define SHOT                                                                                                        \
    "parameters = { power = 1, team = [0, 1, 0] }\n"                                                                \
    "[[kind]]\nname = 'shot'\nlife = 2\nreport = ['birth', 'collision']\nscale_by.speed = 'power'\n"                \
    "birth = { velocity = [0, 2, 0], inherit_velocity = 1, shape = { type = 'host' } }\n"                           \
    "motion = { host_layers = 3, colliders = [{ shape = { type = 'host' }, response = 'die' }] }\n"

static AshpService service;

static struct { int live, refuses, images, calls_library; } memory;
static struct { int count; AshpResult last; } errors;

static VkResult allocate(void *user_data, const AshpAllocationRequest *request, AshpAllocation *allocation) {
    const VkMemoryPropertyFlags mapped = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = request->requirements.size,
        .memoryTypeIndex = renderer_memory_type(&renderer, request->requirements.memoryTypeBits, mapped)};

    EXPECT(user_data == &memory && request->struct_size == sizeof *request && allocation->struct_size == sizeof *allocation);
    EXPECT(!request->buffer != !request->image && request->usage != 0 && request->name[0] != 0);
    if (memory.calls_library) REFUSED(ashp_set_budget(service, 0), INVALID, "callback");
    if (memory.refuses) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    EXPECT(vkAllocateMemory(renderer.device, &info, NULL, &allocation->memory) == VK_SUCCESS);
    if (request->location != ASHP_MEMORY_DEVICE) vkMapMemory(renderer.device, allocation->memory, 0, VK_WHOLE_SIZE, 0, &allocation->mapped);
    allocation->user_data = strdup(request->name);
    memory.images += request->image != VK_NULL_HANDLE;
    memory.live++;
    return VK_SUCCESS;
}

static void release(void *user_data, const AshpAllocation *allocation) {
    EXPECT(user_data == &memory);
    vkFreeMemory(renderer.device, allocation->memory, NULL);
    free(allocation->user_data);
    memory.live--;
}

static void on_error(void *user_data, AshpResult result, const char *message) {
    EXPECT(user_data == &errors && strncmp(message, "ashp_", 5) == 0);
    errors.count++;
    errors.last = result;
    /* These errors are not reported in their turn, and do not replace the message that the caller will ask for. */
    if (service.id) {
        REFUSED(ashp_set_wind(service, NULL), INVALID, "null");
        REFUSED(ashp_destroy_service(service), INVALID, "callback");
    }
}

static AshpEvent next_event(AshpEventType type) {
    AshpEvent event = {.struct_size = sizeof event};
    OK(ashp_next_event(service, &event));
    EXPECT(event.type == type);
    return event;
}

static void expect_no_event(void) { EXPECT(ashp_next_event(service, ASHP_DESC(AshpEvent, .type = 0)) == ASHP_END); }

static void expect_vector(const float vector[3], double x, double y, double z, double tolerance, int line) {
    const double expected[3] = {x, y, z};
    for (int axis = 0; axis < 3; axis++) expect_near(vector[axis], expected[axis], tolerance, "that vector", __FILE__, line);
}
#define VECTOR(vector, x, y, z) expect_vector(vector, x, y, z, 0.02, __LINE__)

static AshpInstanceInfo info_of(AshpInstance instance) {
    AshpInstanceInfo info = {.struct_size = sizeof info};
    OK(ashp_get_instance_info(service, instance, &info));
    return info;
}

static AshpEffectStats stats_of(AshpEffect effect) {
    AshpEffectStats stats = {.struct_size = sizeof stats};
    step(service, 2, 0);
    OK(ashp_get_effect_stats(service, effect, &stats));
    return stats;
}

/* Emits one particle, and gives its birth. */
static AshpEvent shoot(AshpInstance instance, const AshpBurst *burst) {
    OK(ashp_emit(service, instance, burst));
    step(service, 1, 0.01f);
    step(service, 1, 0);
    return next_event(ASHP_EVENT_BIRTH);
}
#define SHOOT(...) shoot(instance, ASHP_DESC(AshpBurst, .count = 1, __VA_ARGS__))

static void bursts_take_the_instances_transform_and_parameters(AshpEffect effect) {
    const float half = 0.70710678f, power = 3, team[3] = {1, 2, 3};
    const struct { float position[3]; int padding; } points[2] = {{{0, 0, 5}, -1}, {{0, 0, 5}, -1}};
    AshpInstance instance;
    AshpParameter parameter;
    AshpKind kind;
    float values[4];
    size_t count;

    OK(ashp_find_kind(service, effect, "shot", &kind));
    OK(ashp_find_parameter(service, effect, "power", &parameter));
    OK(ashp_spawn(service, effect, NULL, &instance));
    OK(ashp_set_user_data(service, instance, 0x123456789abcdef0));
    const AshpEvent event = SHOOT(.kind_name = "shot", .position = {1, 2, 3}, .velocity = {4, 0, 0});
    EXPECT(event.instance.id == instance.id && event.effect.id == effect.id && event.kind.id == kind.id);
    EXPECT(event.user_data == 0x123456789abcdef0);
    VECTOR(event.position, 1, 2, 3);
    VECTOR(event.velocity, 4, 2, 0);
    EXPECT(SHOOT(.kind = kind).particle != event.particle);
    VECTOR(SHOOT(.kind = kind, .direction = {0, 0, -7}).velocity, 0, 0, -2);

    OK(ashp_teleport(service, instance, ASHP_DESC(AshpTransform, .rotation = {0, 0, half, half}, .scale = 2)));
    VECTOR(SHOOT(.kind = kind).velocity, -4, 0, 0);
    OK(ashp_teleport(service, instance, ASHP_DESC(AshpTransform, .direction = {1, 0, 0})));
    VECTOR(SHOOT(.kind = kind).velocity, 2, 0, 0);
    OK(ashp_teleport(service, instance, ASHP_DESC(AshpTransform, .matrix = {3, 0, 0, 0, 0, 0, 3, 0, 0, -3, 0, 0, 7, 8, 9, 1})));
    VECTOR(SHOOT(.kind = kind).velocity, 0, 0, 6);
    VECTOR(info_of(instance).position, 7, 8, 9);
    OK(ashp_teleport(service, instance, ASHP_DESC(AshpTransform, .scale = 0)));

    OK(ashp_set_parameter_by_id(service, instance, parameter, &power, 1));
    VECTOR(SHOOT(.kind = kind).velocity, 0, 6, 0);
    OK(ashp_set_parameter(service, instance, "team", team, 3));
    OK(ashp_get_parameter(service, instance, "team", values, &count));
    EXPECT(count == 3 && memcmp(values, team, sizeof team) == 0 && values[3] == 0);

    OK(ashp_set_birthplaces(service, instance, ASHP_DESC(AshpMesh, .vertex_count = 2, .positions = points[0].position, .stride = sizeof points[0]), 0));
    VECTOR(SHOOT(.kind = kind, .position = {1, 0, 0}).position, 1, 0, 5);
    OK(ashp_set_birthplaces(service, instance, NULL, 0));
    VECTOR(SHOOT(.kind = kind, .position = {1, 0, 0}).position, 1, 0, 0);
    OK(ashp_remove_instance(service, instance));
    expect_no_event();
}

static void particles_hit_each_shape_of_collider(AshpEffect effect) {
    /* Each lies so that a particle which rises from the origin meets it at a height of 1. */
    const AshpColliderDesc shapes[] = {
        *ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_PLANE, .normal = {0, -1, 0}),
        *ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_SPHERE, .radius = 0.5f, .layers = 2),
        *ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_BOX, .size = {1, 4, 1}),
        *ASHP_DESC(AshpColliderDesc, .shape = ASHP_COLLIDER_CAPSULE, .radius = 0.5f, .length = 5),
    };
    const float heights[] = {1, 1.5f, 3, 4};
    AshpInstance instance;
    AshpCollider collider;

    OK(ashp_spawn(service, effect, NULL, &instance));
    for (int index = 0; index < 4; index++) {
        OK(ashp_add_collider(service, &shapes[index], ASHP_DESC(AshpTransform, .position = {0, 50, 0}), &collider));
        OK(ashp_move_collider(service, collider, ASHP_DESC(AshpTransform, .position = {0, heights[index], 0})));
        SHOOT(.kind_name = "shot");
        step(service, 8, 0.1f);
        const AshpEvent hit = next_event(ASHP_EVENT_COLLISION);
        VECTOR(hit.position, 0, 1, 0);
        VECTOR(hit.normal, 0, -1, 0);

        OK(ashp_set_collider_layers(service, collider, 4));
        SHOOT(.kind_name = "shot");
        step(service, 22, 0.1f);
        expect_no_event();
        OK(ashp_remove_collider(service, collider));
    }
    OK(ashp_remove_instance(service, instance));
}

static void the_world_acts_on_particles(void) {
    const float ceiling[] = {-2, 1, -2, 2, 1, -2, 2, 1, 2, -2, 1, 2}, wind[3] = {3, 0, 0}, still[3] = {0, 0, 0}, point[3] = {0, 0, 9};
    const uint32_t facing_down[] = {0, 1, 2, 0, 2, 3};
    AshpEffect effect;
    AshpInstance instance;

    OK(ashp_load_effect(service, SOURCE("[[kind]]\nname = 'shot'\nlife = 2\nreport = ['birth', 'collision']\nbirth.velocity = [0, 2, 0]\n"
        "motion.colliders = [{ shape = { type = 'level' }, response = 'die' }]"), &effect));
    OK(ashp_spawn(service, effect, NULL, &instance));
    OK(ashp_set_level(service, ASHP_DESC(AshpMesh, .vertex_count = 4, .positions = ceiling, .indices = facing_down, .index_count = 6),
        32, ASHP_DESC(AshpTransform, .position = {0, 0.5f, 0})));
    SHOOT(.kind_name = "shot");
    step(service, 12, 0.1f);
    expect_vector(next_event(ASHP_EVENT_COLLISION).position, 0, 1.5, 0, 0.1, __LINE__);
    OK(ashp_remove_level(service));
    SHOOT(.kind_name = "shot");
    step(service, 12, 0.1f);
    expect_no_event();

    /* So much drag gives it the wind's velocity at once. It lives for one second. */
    OK(ashp_replace_effect(service, effect, SOURCE("[[kind]]\nname = 'leaf'\nreport = ['birth', 'death']\nmotion.drag = 1000")));
    OK(ashp_set_wind(service, wind));
    SHOOT(.kind_name = "leaf");
    OK(ashp_shift_origin(service, point));
    step(service, 12, 0.1f);
    VECTOR(next_event(ASHP_EVENT_DEATH).position, 3, 0, 9);
    OK(ashp_set_wind(service, still));

    OK(ashp_replace_effect(service, effect, SOURCE("[[kind]]\nreport = ['birth']\nbirth = { bursts = [{ count = 1 }], inherit_velocity = 1 }")));
    OK(ashp_set_velocity(service, instance, wind));
    step(service, 2, 0.1f);
    VECTOR(next_event(ASHP_EVENT_BIRTH).velocity, 3, 0, 0);
    OK(ashp_unload_effect(service, effect));
}

static void instances_are_steered(void) {
    const float point[3] = {5, 6, 7};
    AshpEffect effect;
    AshpInstance instance, brief, caster;
    AshpLight light = {.struct_size = sizeof light};
    VkBool32 exists;

    OK(ashp_load_effect(service, SOURCE("[[light]]\ncolor = [4, 3, 2]\nrange = 6\nend = 9\ntoward_target = [{ at = 0, value = 1 }, { at = 1, value = 1 }]\n"
        "[[kind]]\nlife = 3\nbirth.rate = 10"), &effect));
    OK(ashp_spawn(service, effect, ASHP_DESC(AshpTransform, .position = {1, 2, 3}), &instance));
    OK(ashp_set_rate(service, instance, 4));
    OK(ashp_set_time_scale(service, instance, 0.5f));
    OK(ashp_set_seed(service, instance, 77));
    OK(ashp_set_target_point(service, instance, point));
    step(service, 10, 0.1f);
    NEAR(stats_of(effect).alive, 20, 1);
    AshpInstanceInfo info = info_of(instance);
    EXPECT(info.flags == (ASHP_INSTANCE_VISIBLE | ASHP_INSTANCE_BOUNDED) && info.effect.id == effect.id && info.seed == 77);
    NEAR(info.age, 0.5, 1e-5);
    for (int axis = 0; axis < 3; axis++) EXPECT(info.bounds_min[axis] < axis + 1 && axis + 1 < info.bounds_max[axis]);

    OK(ashp_get_light(service, 0, &light, &caster));
    EXPECT(caster.id == instance.id && light.range == 6);
    VECTOR(light.position, 5, 6, 7);
    VECTOR(light.color, 4, 3, 2);
    EXPECT(ashp_get_light(service, 1, &light, NULL) == ASHP_END);

    OK(ashp_set_paused(service, instance, VK_TRUE));
    OK(ashp_set_visible(service, instance, VK_FALSE));
    step(service, 1, 1);
    info = info_of(instance);
    EXPECT(info.flags == (ASHP_INSTANCE_PAUSED | ASHP_INSTANCE_BOUNDED) && ashp_get_light(service, 0, &light, NULL) == ASHP_END);
    NEAR(info.age, 0.5, 1e-5);
    OK(ashp_set_paused(service, instance, VK_FALSE));
    OK(ashp_seek(service, instance, 2));
    NEAR(stats_of(effect).alive, 80, 1);
    OK(ashp_reset(service, instance));
    NEAR(stats_of(effect).alive, 0, 1);

    OK(ashp_play(service, effect, NULL, &brief));
    OK(ashp_stop(service, brief));
    OK(ashp_stop(service, instance));
    step(service, 20, 1);
    OK(ashp_has_instance(service, brief, &exists));
    EXPECT(!exists && info_of(instance).flags & ASHP_INSTANCE_STOPPED && info_of(instance).flags & ASHP_INSTANCE_FINISHED);
    OK(ashp_remove_when_finished(service, instance));
    step(service, 1, 0.1f);
    OK(ashp_has_instance(service, instance, &exists));
    EXPECT(!exists);
    OK(ashp_unload_effect(service, effect));
}

static void memory_can_run_out(void) {
    AshpEffect effect;
    AshpInstance instance;

    OK(ashp_load_effect(service, SOURCE("[[kind]]\nlife = 9\nbirth.bursts = [{ count = 50000 }]"), &effect));
    OK(ashp_spawn(service, effect, NULL, &instance));
    memory.refuses = memory.calls_library = 1;
    renderer_begin_frame(&renderer);
    REFUSED(ashp_simulate(service, renderer.cmd, 0.1f), OUT_OF_MEMORY, "ERROR_OUT_OF_DEVICE_MEMORY");
    EXPECT(errors.count == 1 && errors.last == ASHP_ERROR_OUT_OF_MEMORY);
    memory.refuses = memory.calls_library = 0;
    OK(ashp_set_priority(service, instance, -1));
    OK(ashp_set_budget(service, 1 << 20));
    OK(ashp_simulate(service, renderer.cmd, 0.1f));
    renderer_submit(&renderer);
    const AshpEffectStats stats = stats_of(effect);
    EXPECT(stats.dropped > 0 && stats.alive > 0 && stats.alive + stats.dropped == 50000 && stats.bytes <= 1 << 20);

    OK(ashp_set_budget(service, 0));
    OK(ashp_remove_instance(service, instance));
    OK(ashp_reserve(service, effect, 100000));
    EXPECT(stats_of(effect).bytes >= 100000 * 40);
    OK(ashp_unload_effect(service, effect));
}

static struct { int given, released; sem_t *reading, *go_on; } files;

static AshpResult read_file(void *user_data, const char *name, const void **data, size_t *size) {
    const char *text = strcmp(name, "pack/fx/shard.toml") == 0 ? "version = 1\n[[kind]]\nname = 'shard'\nlook.mesh = '../shard.obj'"
                       : strcmp(name, "pack/shard.obj") == 0   ? "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
                                                               : NULL;
    EXPECT(user_data == &files);
    if (files.reading && files.given == 0) sem_post(files.reading), sem_wait(files.go_on);
    if (!text) return strcmp(name, "locked.toml") == 0 ? ASHP_ERROR_IO : ASHP_ERROR_NOT_FOUND;
    *size = strlen(text);
    *data = memcpy(malloc(*size), text, *size);
    files.given++;
    return ASHP_OK;
}

static void release_file(void *user_data, const void *data, size_t size) {
    EXPECT(user_data == &files && size > 0);
    free((void *)data);
    files.released++;
}

#define PACKED(...) ASHP_DESC(AshpEffectSource, .read_file = read_file, .release_file = release_file, .user_data = &files, __VA_ARGS__)

static void effects_come_from_files_and_callbacks(void) {
    static const char own[] = "version = 1\n[[kind]]\nname = 'own'\nlook.mesh = 'shard.obj'";
    AshpEffect effect;
    AshpKind kind;
    FILE *file = fopen("flamme-\xc3\xa9.toml", "w");

    fputs("version = 1\n[[kind]]\nname = 'flame'", file);
    fclose(file);
    OK(ashp_load_effect(service, ASHP_DESC(AshpEffectSource, .path = "flamme-\xc3\xa9.toml"), &effect));
    OK(ashp_find_kind(service, effect, "flame", &kind));
    OK(ashp_replace_effect(service, effect, PACKED(.path = "pack/fx/shard.toml")));
    OK(ashp_find_kind(service, effect, "shard", &kind));
    OK(ashp_replace_effect(service, effect, PACKED(.path = "pack/own.toml", .data = own, .data_size = sizeof own - 1)));
    EXPECT(files.given == 3 && files.released == 3);
    REFUSED(ashp_replace_effect(service, effect, PACKED(.path = "flamme-\xc3\xa9.toml")), NOT_FOUND, "flamme");
    REFUSED(ashp_replace_effect(service, effect, PACKED(.path = "locked.toml")), IO, "locked.toml");
    OK(ashp_find_kind(service, effect, "own", &kind));
    OK(ashp_unload_effect(service, effect));
}

static void *load(void *effect) {
    const AshpResult result = ashp_load_effect(service, PACKED(.path = "pack/fx/shard.toml"), effect);
    EXPECT(result == ASHP_OK && ashp_last_error()[0] == 0);
    return NULL;
}

static void *let_go_on_later(void *go_on) {
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    sem_post(go_on);
    return NULL;
}

static void frames_go_on_while_a_thread_loads(AshpConfig config) {
    AshpStats before = {.struct_size = sizeof before}, after = before;
    AshpTargetDesc desc = screen();
    AshpTarget target;
    AshpEffect effect;
    pthread_t loader, timer;
    sem_t reading, go_on;

    sem_init(&reading, 0, 0);
    sem_init(&go_on, 0, 0);
    config.flags = ASHP_CONFIG_NO_SPLAT;
    config.technique = ASHP_TECHNIQUE_FULL;
    config.depth_order = ASHP_DEPTH_ORDER_STANDARD;
    config.pipeline_threads = 2;
    config.frames_in_flight = 0;
    OK(ashp_create_service(&config, &service));
    OK(ashp_set_settings(service, ASHP_DESC(AshpSettings, .flags = 0)));
    desc.color_image = desc.depth_image = VK_NULL_HANDLE;
    OK(ashp_prepare_target(service, &desc));
    OK(ashp_prepare_environment(service, ASHP_DESC(AshpEnvironment, .exposure = 3)));

    files.given = files.released = 0, files.reading = &reading, files.go_on = &go_on;
    pthread_create(&loader, NULL, load, &effect);
    sem_wait(&reading);
    step(service, 2, 0.1f);
    sem_post(&go_on);
    step(service, 20, 0.1f);
    pthread_join(loader, NULL);

    /* Everything was made ahead, so nothing that follows makes a pipeline. */
    step(service, 1, 0.1f);
    OK(ashp_get_stats(service, &before));
    desc = screen();
    OK(ashp_add_target(service, &desc, &target));
    OK(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, .exposure = 2)));
    OK(ashp_release_prepared(service));
    OK(ashp_play(service, effect, NULL, NULL));
    step(service, 1, 0.1f);
    OK(ashp_get_stats(service, &after));
    EXPECT(before.pipelines > 0 && after.pipelines_made == before.pipelines_made && after.frame == 24 - 3);

    /* The service is destroyed only once a load that is under way has ended. */
    files.given = files.released = 0;
    pthread_create(&loader, NULL, load, &effect);
    sem_wait(&reading);
    pthread_create(&timer, NULL, let_go_on_later, &go_on);
    OK(ashp_destroy_service(service));
    EXPECT(files.released == 2);
    pthread_join(loader, NULL);
    pthread_join(timer, NULL);
}

int main(int argc, char **argv) {
    const AshpConfig plain = start(argc, argv);
    AshpConfig config = plain;
    AshpServiceInfo info = {.struct_size = sizeof info};
    AshpEffect shot;

    config.allocator = ASHP_DESC(AshpAllocator, .allocate = allocate, .release = release, .user_data = &memory);
    config.on_error = on_error;
    config.error_user_data = &errors;
    memory.refuses = 1;
    REFUSED(ashp_create_service(&config, &service), OUT_OF_MEMORY, "could not allocate");
    EXPECT(errors.count == 1);
    memory.refuses = errors.count = 0;
    OK(ashp_create_service(&config, &service));
    OK(ashp_get_service_info(service, &info));
    EXPECT(info.path == config.path && strcmp(info.path_reason, "the host asked for it") == 0);

    OK(ashp_load_effect(service, SOURCE(SHOT), &shot));
    bursts_take_the_instances_transform_and_parameters(shot);
    particles_hit_each_shape_of_collider(shot);
    the_world_acts_on_particles();
    instances_are_steered();
    memory_can_run_out();
    effects_come_from_files_and_callbacks();
    EXPECT(errors.count == 3 && memory.live > 0 && memory.images > 0);
    OK(ashp_destroy_service(service));
    EXPECT(memory.live == 0);

    frames_go_on_while_a_thread_loads(plain);
    renderer_destroy(&renderer);
    return 0;
}
