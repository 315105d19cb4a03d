/* ash-particles: GPU particles for your Vulkan renderer. This is its whole C interface, in C99.
 *
 * The library records into your command buffers, and never submits or waits. It gets every Vulkan function from the
 * vkGetInstanceProcAddr that you give it, so it does not link libvulkan. If you use volk, include volk.h first.
 *
 * Once:        ashp_create_service, ashp_add_target for each swapchain image, ashp_load_effect
 * Each frame:  ashp_spawn, ashp_set_transform and the like; ashp_simulate; your opaque scene; ashp_render for each view
 * At the end:  vkDeviceWaitIdle, ashp_destroy_service
 *
 * These rules hold for every function, unless its comment says otherwise.
 *
 * Results.   A negative AshpResult is an error, and ashp_last_error says what caused it. A call that fails has recorded
 *            nothing, has changed nothing, and can be made again. It sets a handle that it should have made to 0.
 * Structs.   Each starts with its size. Zero the struct, set `struct_size` to its sizeof, and set the fields that you need:
 *            zero is the default of every field but those that are marked as required. Set `struct_size` in a struct that
 *            the library fills, too. Later releases only add fields at the end, so your program keeps working with them.
 * Pointers.  A null pointer is an error, unless it is marked as optional. The library copies what it needs, and keeps no
 *            pointer but the callbacks of AshpConfig and AshpAllocator with their `user_data`.
 * Handles.   An `id` of 0 names nothing. A handle to something that is gone, or to something of another service, gives
 *            ASHP_ERROR_STALE.
 * Text.      Strings are UTF-8 and end with a zero. That goes for paths on Windows too.
 * Numbers.   Places and directions are in your world's axes, and colours are linear. A matrix is 16 floats, column by
 *            column, as in glm. No alignment beyond that of a float is needed. A NaN or an infinity is an error.
 * Threads.   Any thread may call any function at any time. Calls on one service take turns, so each may wait for another
 *            to end. Those marked "background" do their slow part without holding up the others. Vulkan's own rules still
 *            hold for the command buffers that you pass.
 * Callbacks. They run on the thread of the call that needs them. They must return normally, without an exception or a
 *            longjmp. Those of AshpAllocator run during the service's turn, and must not call the library.
 */
#ifndef ASH_PARTICLES_H
#define ASH_PARTICLES_H

#include <stddef.h>
#include <stdint.h>
#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In C, a pointer to a struct with its size and the given fields. It lasts until the end of the enclosing block.
 * For example: ashp_spawn(service, fire, ASHP_DESC(AshpTransform, .position = {0, 1, 0}), &torch) */
#define ASHP_DESC(Type, ...) (&(Type){.struct_size = sizeof(Type), __VA_ARGS__})

/* ---- Results and versions ---- */

typedef int32_t AshpResult;
enum {
    ASHP_OK = 0,
    ASHP_END = 1,                  /* There is no further event, light, view or zone. This is not an error. */
    ASHP_ERROR_INVALID = -1,       /* An argument is not valid, or the call came out of order. */
    ASHP_ERROR_STALE = -2,         /* A handle names nothing. */
    ASHP_ERROR_EFFECT = -3,        /* An effect, a sprite or a mesh is not valid. The message has the file and the line. */
    ASHP_ERROR_NOT_FOUND = -4,     /* A file does not exist. */
    ASHP_ERROR_IO = -5,            /* A file could not be read. */
    ASHP_ERROR_UNSUPPORTED = -6,   /* The device, or this release of the library, lacks something. */
    ASHP_ERROR_LIMIT = -7,         /* The request is larger than the device or the library can hold. */
    ASHP_ERROR_OUT_OF_MEMORY = -8, /* The allocator or the driver refused memory. */
    ASHP_ERROR_VULKAN = -9,        /* A Vulkan call failed for another reason. */
    ASHP_ERROR_INTERNAL = -10      /* The library has a bug. If the service was affected, it can now only be destroyed. */
};

/* The message of the last error on this thread, or "" if there was none. It lasts until this thread's next error. */
const char *ashp_last_error(void);

/* The version of this header. It goes up by one with each release that adds to the interface. */
enum { ASHP_VERSION = 1 };

/* The ASHP_VERSION of the library that is running. It has all that the headers up to that version declare. */
uint32_t ashp_version(void);

/* ---- Handles ---- */

typedef struct AshpService { uint64_t id; } AshpService;           /* Effects, instances, and all that runs them. */
typedef struct AshpEffect { uint64_t id; } AshpEffect;             /* A loaded effect. */
typedef struct AshpInstance { uint64_t id; } AshpInstance;         /* An effect that is playing somewhere. */
typedef struct AshpTarget { uint64_t id; } AshpTarget;             /* Images of yours that particles are drawn to. */
typedef struct AshpPass { uint64_t id; } AshpPass;                 /* A pass of yours that particles are drawn inside. */
typedef struct AshpPreparedView { uint64_t id; } AshpPreparedView; /* A view that is ready for ashp_draw in this frame. */
typedef struct AshpView { uint64_t id; } AshpView;                 /* A view that lasts from frame to frame. */
typedef struct AshpImage { uint64_t id; } AshpImage;               /* An image of yours that particles read. */
typedef struct AshpCollider { uint64_t id; } AshpCollider;         /* A solid of yours that particles can hit. */
typedef struct AshpParameter { uint64_t id; } AshpParameter;       /* The name of a parameter, in any effect that has it. */
typedef struct AshpKind { uint64_t id; } AshpKind;                 /* The name of a kind of particle, in any effect that has it. */

/* ---- Before you make the device ----
 * Vulkan 1.1 with no optional feature is enough, so this step can be left out. */

typedef uint32_t AshpFeatureFlags;
enum {
    /* VK_EXT_transform_feedback, its transformFeedback feature, and geometryShader. The feedback path needs these. */
    ASHP_FEATURE_TRANSFORM_FEEDBACK = 0x1,
    /* geometryStreams, with which the feedback path steps a particle that has children once, not twice. */
    ASHP_FEATURE_GEOMETRY_STREAMS = 0x2,
    /* shaderTessellationAndGeometryPointSize. The library does not need it, but must know if you enabled it. */
    ASHP_FEATURE_GEOMETRY_POINT_SIZE = 0x4,
    /* occlusionQueryPrecise, with which shaded pixels are counted. */
    ASHP_FEATURE_PRECISE_OCCLUSION = 0x8,
    /* textureCompressionBC, with which sprites from block-compressed files stay compressed on the device. */
    ASHP_FEATURE_TEXTURE_COMPRESSION_BC = 0x10,
    /* VK_EXT_debug_utils on the instance, with which objects are named and commands are labelled. */
    ASHP_FEATURE_DEBUG_UTILS = 0x20
};

typedef struct AshpSupport {
    uint32_t struct_size;
    AshpFeatureFlags features;     /* What the device has that the library can make use of. */
    const char *const *extensions; /* The device extensions to enable for those features. The list lasts for ever. */
    size_t extension_count;
    char feedback_obstacle[128];   /* Why the device cannot take the feedback path, or "" if it can. */
} AshpSupport;

/* Asks what to enable on a physical device. The instance must have been made for Vulkan 1.1 or later. */
AshpResult ashp_query_support(PFN_vkGetInstanceProcAddr get_instance_proc_addr, VkInstance instance,
                              VkPhysicalDevice physical_device, AshpSupport *support);

/* Turns `features` on in the structs that you will make the device with, and leaves your own as they are. It also sets
 * the sType of `feedback`. Chain that struct into your VkDeviceCreateInfo only with ASHP_FEATURE_TRANSFORM_FEEDBACK. */
AshpResult ashp_enable_features(AshpFeatureFlags features, VkPhysicalDeviceFeatures *core,
                                VkPhysicalDeviceTransformFeedbackFeaturesEXT *feedback);

/* ---- Device memory ----
 * The library has an allocator of its own. To use yours instead, fill an AshpAllocator. ash_particles_vma.h does so for VMA. */

typedef uint32_t AshpMemoryLocation;
enum {
    ASHP_MEMORY_DEVICE = 0,  /* Only the device uses it. */
    ASHP_MEMORY_UPLOAD = 1,  /* The CPU writes it. It must be host-coherent and mapped, and is best device-local too. */
    ASHP_MEMORY_READBACK = 2 /* The CPU reads it. It must be host-coherent and mapped, and is best cached. */
};

typedef struct AshpAllocationRequest {
    uint32_t struct_size;
    AshpMemoryLocation location;
    const char *name;                  /* What the memory is for. It lasts until the callback returns. */
    VkMemoryRequirements requirements;
    VkBuffer buffer;                   /* The buffer that the memory is for, or else null. */
    VkImage image;                     /* The image that the memory is for, or else null. Its tiling is optimal. */
    VkFlags usage;                     /* The usage that the buffer or the image was made with. */
    VkBool32 prefers_dedicated;        /* Whether the driver prefers it to have a VkDeviceMemory of its own. */
} AshpAllocationRequest;

typedef struct AshpAllocation {
    uint32_t struct_size;  /* The library sets this. */
    VkDeviceMemory memory;
    VkDeviceSize offset;
    void *mapped;          /* Points to the byte at `offset`. It may be null for ASHP_MEMORY_DEVICE. */
    void *user_data;       /* Whatever you need to free it, such as a VmaAllocation. */
} AshpAllocation;

/* Finds memory that meets a request, and fills `allocation`. It does not bind the memory: the library does that. Any
 * result but VK_SUCCESS is a refusal. */
typedef VkResult (*AshpAllocateFn)(void *user_data, const AshpAllocationRequest *request, AshpAllocation *allocation);

/* Takes back memory that the device no longer uses. */
typedef void (*AshpFreeFn)(void *user_data, const AshpAllocation *allocation);

typedef struct AshpAllocator {
    uint32_t struct_size;
    AshpAllocateFn allocate; /* Required. */
    AshpFreeFn release;      /* Required. */
    void *user_data;         /* It must stay valid until ashp_destroy_service has returned. */
} AshpAllocator;

/* ---- The service ---- */

/* How particles are simulated. Both paths have every feature, and give the same particles. */
typedef uint32_t AshpPath;
enum {
    ASHP_PATH_AUTO = 0,     /* Feedback if you enabled it and the device can take it, and otherwise compute. */
    ASHP_PATH_FEEDBACK = 1, /* A geometry shader with transform feedback. */
    ASHP_PATH_COMPUTE = 2   /* Compute shaders. */
};

/* When the feedback path uses vkCmdDrawIndirectByteCountEXT. Lavapipe before Mesa 23.1.2 gets that wrong after any
 * indirect draw in the same command buffer. */
typedef uint32_t AshpByteCountDraw;
enum {
    ASHP_BYTE_COUNT_DRAW_WHERE_SAFE = 0,             /* On every driver but that one. */
    ASHP_BYTE_COUNT_DRAW_NO_INDIRECT_DRAW_FIRST = 1, /* On that one too. No indirect draw of yours precedes the library's. */
    ASHP_BYTE_COUNT_DRAW_NEVER = 2
};

/* Which way is up in your world. Effects are made with +Y up, and are turned to match. */
typedef uint32_t AshpUpAxis;
enum {
    ASHP_UP_Y = 0,
    ASHP_UP_Z = 1,
    ASHP_UP_NEGATIVE_Y = 2 /* As in 2D, with the origin at the top of the screen. */
};

typedef uint32_t AshpDepthOrder;
enum {
    ASHP_DEPTH_ORDER_ANY = 0,      /* It follows from each camera's projection. */
    ASHP_DEPTH_ORDER_STANDARD = 1, /* Depth grows with distance. */
    ASHP_DEPTH_ORDER_REVERSED = 2  /* Depth falls with distance, which is known as reverse-Z. */
};

/* How soft particles, such as smoke, are drawn. */
typedef uint32_t AshpTechnique;
enum {
    ASHP_TECHNIQUE_DEFAULT = 0, /* That of the AshpConfig, or ASHP_TECHNIQUE_AUTO if it names none. */
    ASHP_TECHNIQUE_AUTO = 1,    /* The library picks the technique and the scale, from what recent frames covered. */
    ASHP_TECHNIQUE_FULL = 2,    /* At full resolution. */
    ASHP_TECHNIQUE_LOW = 3,     /* At low resolution, enlarged bilinearly. It leaves halos round the scene's silhouettes. */
    ASHP_TECHNIQUE_NEAREST = 4, /* At low resolution, enlarged from the pixels that are nearest in depth. */
    ASHP_TECHNIQUE_MIXED = 5    /* As nearest, and then again at full resolution on sharp edges and thin geometry. */
};

typedef uint32_t AshpConfigFlags;
enum {
    /* Loading makes no pipeline, and a frame makes each one when it first needs it. This suits tools and tests. Without
     * this flag, no frame ever makes a pipeline. */
    ASHP_CONFIG_PIPELINES_ON_DEMAND = 0x1,
    /* Allows AshpSettings to have a `debug_view`, for which further pipelines are made. */
    ASHP_CONFIG_DEBUG_VIEWS = 0x2,
    /* Turns splatting off for good, so that no pipeline is made for it. See ASHP_SETTINGS_NO_SPLAT. */
    ASHP_CONFIG_NO_SPLAT = 0x4
};

/* Hears of an error just before the call returns it. The message lasts until the callback returns. It may call the
 * library, but does not hear of errors in those calls. */
typedef void (*AshpErrorFn)(void *user_data, AshpResult result, const char *message);

typedef struct AshpConfig {
    uint32_t struct_size;
    AshpConfigFlags flags;

    /* These four are required. They must be of Vulkan 1.1 or later, and outlive the service. */
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;

    /* Say what you enabled, in either or both of these ways. What the device merely supports does not count. */
    const VkDeviceCreateInfo *device_info; /* Optional: what you made the device with. */
    AshpFeatureFlags features;

    /* When you call ashp_simulate, the frame this many before it must have finished. From 1 to 16. The default is 3, which
     * is safe for any renderer with up to three frames in flight. */
    uint32_t frames_in_flight;

    AshpPath path;
    AshpByteCountDraw byte_count_draw;
    AshpUpAxis up;
    uint32_t seed;       /* With the order of spawning, it gives each instance its seed. */
    uint32_t max_events; /* The most events that wait for ashp_next_event. The default is 1,024. */

    /* These make loading quicker. If you name a depth order or a technique, pipelines are made for it alone, and a camera
     * or settings that ask for another are refused. ASHP_TECHNIQUE_FULL is always allowed. */
    AshpDepthOrder depth_order;
    AshpTechnique technique;
    uint32_t pipeline_threads;      /* How many threads a call may use to make pipelines. The default is 1. */
    VkPipelineCache pipeline_cache; /* It must outlive the service, and must not be externally synchronized. */

    const AshpAllocator *allocator; /* Optional. */
    AshpErrorFn on_error;           /* Optional. It hears of every error of this service, on whichever thread. */
    void *error_user_data;

    /* Optional: the layout that effects' own `shade` functions know as set 1, and the bindings that it was made from. It
     * must outlive the service, and have at most 32 bindings, none of them dynamic. */
    VkDescriptorSetLayout shading_layout;
    const VkDescriptorSetLayoutBinding *shading_bindings;
    size_t shading_binding_count;
} AshpConfig;

/* Makes a service. A program can have several, on one device or on many. */
AshpResult ashp_create_service(const AshpConfig *config, AshpService *service);

/* Destroys a service with all that it holds. Every command buffer that it recorded into must have finished, or never be
 * submitted. It waits for calls that are under way on other threads, and later calls get ASHP_ERROR_STALE. It cannot be
 * called from a callback. */
AshpResult ashp_destroy_service(AshpService service);

typedef struct AshpServiceInfo {
    uint32_t struct_size;
    AshpPath path;         /* ASHP_PATH_FEEDBACK or ASHP_PATH_COMPUTE. */
    char path_reason[128]; /* Why it is that path, for a log. */
} AshpServiceInfo;

/* Says which path the service took. */
AshpResult ashp_get_service_info(AshpService service, AshpServiceInfo *info);

/* ---- Effects ---- */

/* Gives the whole of a file. `name` has forward slashes. Return ASHP_OK, or ASHP_ERROR_NOT_FOUND if there is no such file,
 * which is not always a fault. Any other result fails the load. It may call the library. */
typedef AshpResult (*AshpReadFileFn)(void *user_data, const char *name, const void **data, size_t *size);

/* Is called once for each file that was given, as soon as the library has copied it. */
typedef void (*AshpReleaseFileFn)(void *user_data, const void *data, size_t size);

/* Where an effect comes from. Give `shipped`, `path` or `data`. Load only effects that you trust: the compiled GLSL of
 * one goes to the driver. */
typedef struct AshpEffectSource {
    uint32_t struct_size;
    const char *shipped;            /* The name of an effect that is built into the library, such as "fire". */
    const char *path;               /* An effect file. The sprites and meshes that it names are relative to it. */
    const void *data;               /* The bytes of an effect file. With `path` too, they stand in for that one file. */
    size_t data_size;
    AshpReadFileFn read_file;       /* Optional. With it, every file is read through it, and none from the disk. */
    AshpReleaseFileFn release_file; /* Optional. */
    void *user_data;
} AshpEffectSource;

/* Reads an effect, and makes all the pipelines that it can need. That is slow for the first effect of its sort.
 * Background: to load without a stall, call it on another thread while your frames go on. */
AshpResult ashp_load_effect(AshpService service, const AshpEffectSource *source, AshpEffect *effect);

/* Puts another effect in the place of a loaded one, as a hot reload needs. Its instances stay, and so do their particles
 * if the kinds are still alike. If it fails, the old effect runs on. Background. */
AshpResult ashp_replace_effect(AshpService service, AshpEffect effect, const AshpEffectSource *source);

/* Removes an effect with all its instances and particles. */
AshpResult ashp_unload_effect(AshpService service, AshpEffect effect);

/* Keeps room for this many of an effect's particles, so that its first use allocates no pool and no budget thins it. */
AshpResult ashp_reserve(AshpService service, AshpEffect effect, uint32_t particles);

/* Looks a parameter up once, for ashp_set_parameter_by_id. */
AshpResult ashp_find_parameter(AshpService service, AshpEffect effect, const char *name, AshpParameter *parameter);

/* Looks a kind up once, for AshpBurst and to compare with AshpEvent. */
AshpResult ashp_find_kind(AshpService service, AshpEffect effect, const char *name, AshpKind *kind);

/* ---- Instances ----
 * Changes to them show from the next ashp_simulate. */

/* A place, an orientation and a size. Give either `matrix`, or any of the fields before it. */
typedef struct AshpTransform {
    uint32_t struct_size;
    float position[3];
    float rotation[4];  /* A quaternion as x, y, z and w. The default leaves the effect upright. */
    float direction[3]; /* In place of `rotation`: where the effect's +Y points, such as the normal of a wall. */
    float scale;        /* Multiplies every length and speed. Zero means 1, so never shrink an instance all the way to 0. */
    float matrix[16];   /* Of unequal scales it gives the largest, and any mirroring is lost. */
} AshpTransform;

/* Starts an instance, which lasts until you remove it. `transform` is optional. */
AshpResult ashp_spawn(AshpService service, AshpEffect effect, const AshpTransform *transform, AshpInstance *instance);

/* Starts an instance that removes itself when it has finished, as an explosion should. `transform` and `instance` are
 * optional. */
AshpResult ashp_play(AshpService service, AshpEffect effect, const AshpTransform *transform, AshpInstance *instance);

/* Removes an instance and its particles at once. */
AshpResult ashp_remove_instance(AshpService service, AshpInstance instance);

/* Ends an instance's births, and lets its particles live out their lives. */
AshpResult ashp_stop(AshpService service, AshpInstance instance);

/* Has an instance remove itself when it has finished. An endless one must be stopped for that. */
AshpResult ashp_remove_when_finished(AshpService service, AshpInstance instance);

/* Removes an instance's particles, and plays it again from the start with the same seed. */
AshpResult ashp_reset(AshpService service, AshpInstance instance);

/* Resets an instance, and has the next step bring it to an age of up to a million seconds. */
AshpResult ashp_seek(AshpService service, AshpInstance instance, double seconds);

/* Moves an instance over the next step. That step's births are spread along the way. */
AshpResult ashp_set_transform(AshpService service, AshpInstance instance, const AshpTransform *transform);

/* Puts an instance somewhere else, with no births on the way. */
AshpResult ashp_teleport(AshpService service, AshpInstance instance, const AshpTransform *transform);

/* States the velocity that particles inherit, for a game whose transforms do not change in every frame. With null, as at
 * first, it follows from how the instance moves. */
AshpResult ashp_set_velocity(AshpService service, AshpInstance instance, const float velocity[3]);

/* Moves the point where an instance's beams end and its missiles fly to. With null, as at first, it is the effect's own. */
AshpResult ashp_set_target_point(AshpService service, AshpInstance instance, const float point[3]);

/* Freezes an instance or lets it run on. A paused instance is still drawn. */
AshpResult ashp_set_paused(AshpService service, AshpInstance instance, VkBool32 is_paused);

/* Hides an instance from every view, or shows it again. A hidden instance runs on. */
AshpResult ashp_set_visible(AshpService service, AshpInstance instance, VkBool32 is_visible);

/* Has only the cameras whose `mask` shares a bit with this one draw an instance. It starts with all bits. */
AshpResult ashp_set_view_mask(AshpService service, AshpInstance instance, uint32_t mask);

/* Multiplies an instance's births by time and by distance, from 0 to 1,000. */
AshpResult ashp_set_rate(AshpService service, AshpInstance instance, float rate);

/* Multiplies the speed of an instance's time, from 0 to 1,000. */
AshpResult ashp_set_time_scale(AshpService service, AshpInstance instance, float time_scale);

/* Multiplies the red, green, blue and opacity of all of an instance's particles. */
AshpResult ashp_set_tint(AshpService service, AshpInstance instance, const float tint[4]);

/* Sets the seed of an instance's births from now on. Instances with one seed play alike. */
AshpResult ashp_set_seed(AshpService service, AshpInstance instance, uint32_t seed);

/* Under a budget, the instances with the lowest priority lose their births first. It starts at 0. */
AshpResult ashp_set_priority(AshpService service, AshpInstance instance, int32_t priority);

/* Gives an instance a number of yours, such as its entity, which comes back in its events. */
AshpResult ashp_set_user_data(AshpService service, AshpInstance instance, uint64_t user_data);

/* Sets a parameter of the effect for one instance. `count` is from 1 to 4, and must be that of the parameter's default. */
AshpResult ashp_set_parameter(AshpService service, AshpInstance instance, const char *name, const float *values,
                              size_t count);

/* As ashp_set_parameter, for a parameter from ashp_find_parameter. */
AshpResult ashp_set_parameter_by_id(AshpService service, AshpInstance instance, AshpParameter parameter,
                                    const float *values, size_t count);

/* Gives an instance's value of a parameter, padded with zeros. `count` is optional, and gets how many numbers it has. */
AshpResult ashp_get_parameter(AshpService service, AshpInstance instance, const char *name, float values[4],
                              size_t *count);

typedef struct AshpBurst {
    uint32_t struct_size;
    const char *kind_name; /* The kind of the particles. Give either this or `kind`. */
    AshpKind kind;
    uint32_t count;        /* How many are born. */
    float position[3];     /* The centre of the kind's shape. */
    float direction[3];    /* Where the effect's +Y points. The default is as the instance is turned. */
    float velocity[3];     /* Added to each one's velocity. */
    float color[4];        /* Multiplies their colour and opacity. The default is white and opaque. */
} AshpBurst;

/* Has particles of one kind born at the end of the next step. One instance can serve all the impacts of a game this way. */
AshpResult ashp_emit(AshpService service, AshpInstance instance, const AshpBurst *burst);

typedef uint32_t AshpInstanceFlags;
enum {
    ASHP_INSTANCE_VISIBLE = 0x1,
    ASHP_INSTANCE_PAUSED = 0x2,
    ASHP_INSTANCE_STOPPED = 0x4,
    ASHP_INSTANCE_FINISHED = 0x8, /* Its births have ended, and the longest lives of its particles have passed. */
    ASHP_INSTANCE_ASLEEP = 0x10,  /* Its effect's level of detail had it sleep through the last step. */
    ASHP_INSTANCE_BOUNDED = 0x20  /* Its bounds are known. Without this flag, its particles could be anywhere. */
};

typedef struct AshpInstanceInfo {
    uint32_t struct_size;
    AshpInstanceFlags flags;
    AshpEffect effect;
    uint64_t user_data;
    double age;          /* The seconds of its own time for which it has run. */
    uint32_t seed;
    float position[3];   /* Where it was last put. */
    float bounds_min[3]; /* With `bounds_max`, a box that holds all its particles as of the last step. */
    float bounds_max[3];
} AshpInstanceInfo;

/* Says how an instance stands. It gives ASHP_ERROR_STALE once the instance has removed itself. */
AshpResult ashp_get_instance_info(AshpService service, AshpInstance instance, AshpInstanceInfo *info);

/* Says whether an instance still exists. A stale handle is no error here. */
AshpResult ashp_has_instance(AshpService service, AshpInstance instance, VkBool32 *exists);

/* ---- Your geometry ---- */

/* Triangles or points in your memory. A triangle's front is where its corners run counter-clockwise. */
typedef struct AshpMesh {
    uint32_t struct_size;
    uint32_t stride;         /* The bytes from one vertex to the next, in each of the three arrays. The default packs each. */
    size_t vertex_count;     /* Required. */
    const float *positions;  /* Required: three floats for each vertex. */
    const float *normals;    /* Optional: three floats for each vertex. */
    const float *colors;     /* Optional: four floats for each vertex, from 0 to 1. They colour the particles born there. */
    const uint32_t *indices; /* Three for each triangle. Without them, the vertices are points. */
    size_t index_count;
} AshpMesh;

typedef uint32_t AshpMeshPart;
enum {
    ASHP_MESH_SURFACE = 0,  /* On its triangles, evenly by area. */
    ASHP_MESH_VERTICES = 1, /* On their corners. */
    ASHP_MESH_INSIDE = 2    /* Within a closed mesh, evenly by volume. */
};

/* Says where an instance's kinds with the shape "host" are born, relative to the instance. Points have no parts, so `part`
 * is ignored for them. With a null `mesh`, as at first, they are born at its origin. Background. */
AshpResult ashp_set_birthplaces(AshpService service, AshpInstance instance, const AshpMesh *mesh, AshpMeshPart part);

/* Moves an instance's birthplaces, over the next step, to the positions in a buffer of yours, such as a skinned mesh's.
 * It has three floats for each vertex, `stride` bytes apart, and VK_BUFFER_USAGE_TRANSFER_SRC_BIT. The next ashp_simulate
 * copies them, with barriers on both sides, so the buffer must live until that frame has finished. */
AshpResult ashp_set_vertices(AshpService service, AshpInstance instance, VkBuffer buffer, VkDeviceSize offset,
                             uint32_t stride);

/* Bakes your level into a distance field, for the kinds with a "level" solid to hit. `resolution` is the number of nodes
 * along its longest side, from 16 to 256, and the time grows with its cube. `transform` is optional. Background. */
AshpResult ashp_set_level(AshpService service, const AshpMesh *mesh, uint32_t resolution, const AshpTransform *transform);

/* Leaves the world without a level, as it is at first. */
AshpResult ashp_remove_level(AshpService service);

/* ---- The world ---- */

typedef uint32_t AshpColliderShape;
enum {
    ASHP_COLLIDER_PLANE = 0,  /* All that lies behind a plane. It has a `normal`. */
    ASHP_COLLIDER_SPHERE = 1, /* It has a `radius`. */
    ASHP_COLLIDER_BOX = 2,    /* It has a `size`. */
    ASHP_COLLIDER_CAPSULE = 3 /* It has a `radius` and a `length`, and lies along its transform's Y axis. */
};

/* A solid round the origin of its transform. */
typedef struct AshpColliderDesc {
    uint32_t struct_size;
    AshpColliderShape shape;
    uint32_t layers; /* Up to 16 bits. A kind hits it if its `host_layers` share a bit with these. The default is 1. */
    float normal[3]; /* Points out of the solid side. The default is up. */
    float radius;
    float size[3];   /* The whole width, height and depth. */
    float length;    /* The distance between the centres of the two ends. */
} AshpColliderDesc;

/* Adds a solid for the kinds with a "host" solid to hit. There can be 64. `transform` is optional. */
AshpResult ashp_add_collider(AshpService service, const AshpColliderDesc *desc, const AshpTransform *transform,
                             AshpCollider *collider);

/* Moves a collider over the next step, pushing what is in its way. */
AshpResult ashp_move_collider(AshpService service, AshpCollider collider, const AshpTransform *transform);

/* Puts a collider in other layers, of which there are 16. With 0 it is in none, and nothing hits it. */
AshpResult ashp_set_collider_layers(AshpService service, AshpCollider collider, uint32_t layers);

/* Removes a collider. */
AshpResult ashp_remove_collider(AshpService service, AshpCollider collider);

/* Sets the velocity of the air. It acts on every kind through its drag. */
AshpResult ashp_set_wind(AshpService service, const float wind[3]);

/* Adds `offset` to every instance, particle and collider, for a game that moves its world to keep the camera near the
 * origin. Call it before ashp_simulate. */
AshpResult ashp_shift_origin(AshpService service, const float offset[3]);

/* Limits the `pool_bytes` of AshpStats. Births that do not fit are dropped, by priority. With any budget, even UINT64_MAX,
 * no frame fails for lack of memory: it draws less instead. With 0, as at first, there is no budget. */
AshpResult ashp_set_budget(AshpService service, uint64_t bytes);

typedef uint32_t AshpEventType;
enum {
    ASHP_EVENT_BIRTH = 1,
    ASHP_EVENT_DEATH = 2,
    ASHP_EVENT_COLLISION = 3
};

/* Something that happened to a particle whose kind has it in its `report`. */
typedef struct AshpEvent {
    uint32_t struct_size;
    AshpEventType type;    /* Ignore the types that you do not know. */
    AshpInstance instance; /* It may have been removed since. */
    AshpEffect effect;
    AshpKind kind;         /* It is 0 if the effect has been unloaded since. */
    uint64_t user_data;    /* From ashp_set_user_data. */
    uint32_t particle;     /* A number that tells the particle from the others of its instance and kind. */
    float position[3];
    float normal[3];       /* That of the surface which was hit, or else zero. */
    float velocity[3];     /* Just before it happened, or for a birth just after. */
} AshpEvent;

/* Takes the oldest event that waits, or gives ASHP_END. Events arrive `frames_in_flight` frames after they happened. */
AshpResult ashp_next_event(AshpService service, AshpEvent *event);

/* ---- Targets ---- */

/* What is drawn to a target. docs/scene.md gives the format of each. */
typedef uint32_t AshpContent;
enum {
    ASHP_CONTENT_COLOR = 0,          /* The particles as they look: linear and premultiplied. */
    ASHP_CONTENT_DEPTH = 1,          /* The depth of opaque kinds, for a shadow map. Give that map as `color_image`. */
    ASHP_CONTENT_TRANSMITTANCE = 2,  /* What blended kinds let through of a light. */
    ASHP_CONTENT_REACTIVE_MASK = 3,  /* How much of each pixel is particles, for temporal anti-aliasing and upscalers. */
    ASHP_CONTENT_MOTION_VECTORS = 4,
    ASHP_CONTENT_DISTORTION = 5      /* Offsets, for a renderer that applies heat haze itself. */
};

typedef uint32_t AshpTargetFlags;
enum {
    ASHP_TARGET_LINEAR_DEPTH = 0x1, /* `depth_image` is a colour image whose red is the distance ahead of the camera. */
    ASHP_TARGET_HEAT_HAZE = 0x2,    /* Kinds that distort shift the colour image, which then needs SAMPLED usage too. */
    ASHP_TARGET_STEREO = 0x4        /* For ashp_render_stereo: the next layer of each image is the second eye's. */
};

/* Each layout is the one that the image is in when ashp_render runs, and you get the image back in it. The default is the
 * attachment layout for its format, or SHADER_READ_ONLY_OPTIMAL for a depth in a colour format. */
typedef struct AshpTargetDesc {
    uint32_t struct_size;
    AshpTargetFlags flags;
    VkExtent2D extent;             /* Required. */
    VkSampleCountFlagBits samples; /* Of both images. The default is 1. */
    AshpContent content;

    VkImage color_image;           /* Required. It needs COLOR_ATTACHMENT usage. */
    VkImage depth_image;           /* Optional. It needs SAMPLED usage, and in a depth format DEPTH_STENCIL_ATTACHMENT. */
    VkFormat color_format;         /* Required. */
    VkFormat depth_format;         /* Required with a `depth_image`. */
    VkImageLayout color_layout;
    VkImageLayout depth_layout;    /* With a stencil, it must cover both aspects. */
    uint32_t color_layer;
    uint32_t depth_layer;
} AshpTargetDesc;

/* Names images to draw to. For a swapchain, add one target for each image. The images must outlive every frame that draws
 * to them. The first target with a set of formats makes pipelines, and later ones are cheap. */
AshpResult ashp_add_target(AshpService service, const AshpTargetDesc *desc, AshpTarget *target);

/* Forgets a target, as you should on a resize. Frames in flight may go on using it. */
AshpResult ashp_remove_target(AshpService service, AshpTarget target);

/* A pass of your own, with a render pass or with dynamic rendering. */
typedef struct AshpPassDesc {
    uint32_t struct_size;
    uint32_t subpass;
    VkRenderPass render_pass;            /* It must live until ashp_remove_pass. With null, it is dynamic rendering. */
    VkSampleCountFlagBits samples;       /* The default is 1. */
    VkFormat color_format;               /* Required for dynamic rendering. The next two are for that too. */
    VkFormat depth_format;
    VkFormat stencil_format;
    const VkFormat *other_color_formats; /* Further colour attachments, which particles leave alone. They need the */
    size_t other_color_count;            /* independentBlend feature. For a render pass, the count is enough. */
} AshpPassDesc;

/* Names a pass for ashp_prepare_view and ashp_draw, and makes the pipelines for it. */
AshpResult ashp_add_pass(AshpService service, const AshpPassDesc *desc, AshpPass *pass);

/* Forgets a pass. Frames in flight may go on using it. */
AshpResult ashp_remove_pass(AshpService service, AshpPass pass);

/* ---- Frames ----
 * These functions overwrite the bound pipelines, descriptor sets, push constants, viewport, scissor, index buffer, vertex
 * buffer 0 and transform feedback buffer 0. Bind yours again after them. */

/* The matrices and the viewport that you drew your scene with. Handedness, reverse-Z, an infinite far plane, an
 * orthographic projection and a flipped Y all follow from them. */
typedef struct AshpCamera {
    uint32_t struct_size;
    uint32_t mask;                  /* It draws the instances whose view mask shares a bit with this. The default is all. */
    float view[16];                 /* Required: from the world to the view. */
    float projection[16];           /* Required: from the view to Vulkan's clip space, with depth from 0 to 1. */
    VkViewport viewport;            /* In whole pixels. Its height may be negative. The default is the whole target. */
    AshpDepthOrder depth_order;     /* Needed only for an orthographic box with as much behind the camera as ahead. */
    float motion_now[16];           /* For motion vectors: projection times view, without jitter, in this frame */
    float motion_before[16];        /* and in the one before. Give both or neither. */
    AshpView lasting_view;          /* Optional: the view whose settings and environment it is drawn with. */
    VkDescriptorSet descriptor_set; /* Optional: a set with the `shading_layout`. It must be valid until the frame ends. */
} AshpCamera;

/* Starts a frame, and records a step of `seconds` for every instance. Call it once in each frame, with 0 while the game
 * is paused, since it is how the library counts frames.
 *
 * `cmd` must be recording, outside any pass, for a queue with graphics and compute. The frame `frames_in_flight` before
 * this one must have finished. If the call succeeds, `cmd` must be submitted, even if you give up on presenting. All of a
 * service's command buffers must go to one queue, in the order in which they were recorded. If the call fails, no view can
 * be drawn until another succeeds. */
AshpResult ashp_simulate(AshpService service, VkCommandBuffer cmd, float seconds);

/* Records one view of this frame's particles, onto a target that holds your opaque scene. `cmd` must be as ashp_simulate
 * requires. The library records the barriers between its use of the images and yours, both before and after. */
AshpResult ashp_render(AshpService service, VkCommandBuffer cmd, const AshpCamera *camera, AshpTarget target);

/* As ashp_render, for two eyes and a target with ASHP_TARGET_STEREO. The particles are culled and sorted once for both. */
AshpResult ashp_render_stereo(AshpService service, VkCommandBuffer cmd, const AshpCamera *first_eye,
                              const AshpCamera *second_eye, AshpTarget target);

/* Records the culling and sorting for a view that you will draw inside your own pass. `cmd` must be as ashp_simulate
 * requires, and `extent` is that of the pass's attachments. Such a view is at full resolution, and has no decals and no
 * heat haze. It fades softly into the scene only if its environment has a `depth`. */
AshpResult ashp_prepare_view(AshpService service, VkCommandBuffer cmd, const AshpCamera *camera, AshpPass pass,
                             VkExtent2D extent, AshpPreparedView *view);

/* Records the draws of a view that was prepared in this frame. `cmd` must be inside the pass that it was prepared for. */
AshpResult ashp_draw(AshpService service, VkCommandBuffer cmd, AshpPreparedView view);

/* Tells the next step of a camera that will draw it, so that a cut to that camera finds its instances awake. Only effects
 * with a level of detail need this. */
AshpResult ashp_announce_view(AshpService service, const AshpCamera *camera);

/* ---- Settings ---- */

/* How a block of your depth becomes one value at low resolution. */
typedef uint32_t AshpDepthFilter;
enum {
    ASHP_DEPTH_FILTER_DEFAULT = 0, /* Whichever suits the technique. */
    ASHP_DEPTH_FILTER_POINT = 1,
    ASHP_DEPTH_FILTER_FARTHEST = 2,
    ASHP_DEPTH_FILTER_CHECKERBOARD = 3
};

/* A stage of the work to show in place of the result. It needs ASHP_CONFIG_DEBUG_VIEWS. */
typedef uint32_t AshpDebugView;
enum {
    ASHP_DEBUG_VIEW_NONE = 0,
    ASHP_DEBUG_VIEW_SMALL_TARGET = 1, /* The colour at low resolution. */
    ASHP_DEBUG_VIEW_SMALL_DEPTH = 2,  /* The depth at low resolution. */
    ASHP_DEBUG_VIEW_EDGE_MASK = 3,    /* The pixels that ASHP_TECHNIQUE_MIXED draws again. */
    ASHP_DEBUG_VIEW_OVERDRAW = 4      /* Red at about 40 layers of particles, and yellow at about 170. */
};

typedef uint32_t AshpSettingsFlags;
enum {
    ASHP_SETTINGS_MEASURE = 0x1, /* Measures GPU times and shaded pixels, for the statistics. */
    ASHP_SETTINGS_NO_SPLAT = 0x2 /* Rasterizes crowds of pixel-sized additive particles, which a shader otherwise sums. */
};

typedef struct AshpSettings {
    uint32_t struct_size;
    AshpSettingsFlags flags;
    AshpTechnique technique;
    uint32_t scale;         /* At low resolution, how many pixels lie along one. From 1 to 8. The default is 4. */
    AshpDepthFilter depth_filter;
    AshpDebugView debug_view;

    /* The light on lit particles. If all three are zero, it is a white sun from above. Otherwise a zero colour is black. */
    float sun_direction[3]; /* Points toward the sun. */
    float sun_color[3];
    float ambient[3];
} AshpSettings;

/* Sets how views are drawn from now on. */
AshpResult ashp_set_settings(AshpService service, const AshpSettings *settings);

/* ---- Your images ---- */

typedef uint32_t AshpImageShape;
enum {
    ASHP_IMAGE_PLAIN = 0,  /* The first layer of a 2D image: a sprite, or the scene's depth. */
    ASHP_IMAGE_LAYERS = 1, /* Layers of a 2D image: a shadow map or a transmittance image. */
    ASHP_IMAGE_VOLUME = 2  /* A 3D image, for AshpFroxels. */
};

typedef uint32_t AshpImageFlags;
enum {
    ASHP_IMAGE_UNCHANGING = 0x1 /* Its sprites are copied when it is bound, and not in every frame. */
};

/* The default layout is SHADER_READ_ONLY_OPTIMAL, or DEPTH_STENCIL_READ_ONLY_OPTIMAL for a depth format. For ashp_draw,
 * the images of the environment must be in those. */
typedef struct AshpImageDesc {
    uint32_t struct_size;
    VkImage image;        /* Required. It needs one sample, SAMPLED usage, and in a depth format DEPTH_STENCIL_ATTACHMENT. */
    VkFormat format;      /* Required. */
    VkImageLayout layout; /* It is in this whenever a frame reads it, and is left in it. */
    VkExtent2D extent;    /* Required, but for a volume. */
    AshpImageShape shape;
    uint32_t layers;      /* For ASHP_IMAGE_LAYERS. The default is 1. */
    uint32_t mips;        /* The default is 1. */
    AshpImageFlags flags;
} AshpImageDesc;

/* Names an image of yours for sprites or an environment. It must outlive every frame that reads it. The library records
 * the barriers between its use of the image and yours. */
AshpResult ashp_add_image(AshpService service, const AshpImageDesc *desc, AshpImage *image);

/* Has the sprites that are written as { host = "name" } show a plain image, in every effect. Each ashp_simulate copies it
 * on the GPU. With an `image` of 0, they keep the last picture that they had. */
AshpResult ashp_bind_image(AshpService service, const char *name, AshpImage image);

/* Forgets an image. Unbind it first, and take it out of any environment: frames fail while they still name it. */
AshpResult ashp_remove_image(AshpService service, AshpImage image);

/* ---- Lights and the environment ---- */

/* A point light or a spot light. At a distance d it gives color * (1 - (d / range)^4)^2 / d^2. */
typedef struct AshpLight {
    uint32_t struct_size;
    float position[3];
    float color[3];
    float range;
    float direction[3]; /* Where a spot light points. Without one, it is a point light. */
    float inner_angle;  /* The radians from `direction` at which a spot light starts to fade, */
    float outer_angle;  /* and at which it has faded. */
} AshpLight;

/* Gives one of the lights that effects cast, for you to light your scene with. Count `index` up from 0 until the result is
 * ASHP_END: the list is made anew when you ask for the first. The lights match the last ashp_simulate, and nothing waits for
 * the GPU. Lit particles take them already, so do not put them in the environment too. `instance` is optional, and gets the
 * instance that casts the light. */
AshpResult ashp_get_light(AshpService service, size_t index, AshpLight *light, AshpInstance *instance);

/* A layer of an image that was drawn from the sun. */
typedef struct AshpLightLayer {
    uint32_t struct_size;
    uint32_t layer;
    const AshpCamera *camera; /* Required: what it was drawn with. */
} AshpLightLayer;

/* Fog that takes the share 1 - exp(-density * distance) of the light, and gives as much of its own colour. */
typedef struct AshpFog {
    uint32_t struct_size;
    float color[3];
    float density;        /* At every height. */
    float ground_density; /* More, of ground_density * exp(-falloff * the height above `ground`). */
    float ground;
    float falloff;
    float start;          /* There is none nearer to the camera than this. */
} AshpFog;

/* Your own volume of fog, which fills the viewport. A texel has the light that fog adds on the way to it, and in alpha the
 * share that gets through. */
typedef struct AshpFroxels {
    uint32_t struct_size;
    float power;        /* The share of the way is that of the slices, raised to this. By default they grow by a factor. */
    float near_distance;
    float far_distance;
    AshpImage image;    /* Required. */
} AshpFroxels;

/* A plane that cuts particles, such as the surface of water. */
typedef struct AshpClipPlane {
    uint32_t struct_size;
    float point[3];
    float normal[3]; /* Required. It points to the side that is kept. */
    float fade;      /* The thickness of the slab in which particles fade out. */
} AshpClipPlane;

/* Your scene, beyond the sun of AshpSettings. Every part is optional. In an array, set the `struct_size` of each element. */
typedef struct AshpEnvironment {
    uint32_t struct_size;
    float exposure;                 /* Multiplies all that glows. The default is 1. */
    const AshpLight *lights;        /* Up to 256, for lit kinds. */
    size_t light_count;
    float ambient_cube[18];         /* In place of the even ambient light: the colours for +X, -X, +Y, -Y, +Z and -Z. */

    AshpImage shadow_map;           /* The sun's, with from one to four cascades, the finest first. */
    const AshpLightLayer *cascades;
    size_t cascade_count;
    float shadow_bias;              /* A point is tested as if it were this much nearer to the sun. */
    AshpImage transmittance;        /* What was drawn to a target of ASHP_CONTENT_TRANSMITTANCE. */
    const AshpLightLayer *transmittance_layer;

    const AshpFog *fog;
    const AshpFroxels *froxels;
    const AshpClipPlane *clip_plane;
    AshpImage depth;                /* The scene's depth, for the soft fade of ashp_draw. A target has its own. */
} AshpEnvironment;

/* Sets the lights, shadows and fog of the views from now on. The first environment with each set of parts makes
 * pipelines. After that it is cheap, and can be set for each view. */
AshpResult ashp_set_environment(AshpService service, const AshpEnvironment *environment);

/* ---- Lasting views ----
 * A camera is all that ashp_render needs. Add a view for one that should differ from the others, as a mirror may. */

/* Makes a view for the `lasting_view` of a camera. Graphics debuggers show its commands under `name`. */
AshpResult ashp_add_view(AshpService service, const char *name, AshpView *view);

/* Forgets a view. Cameras that still name it are refused. */
AshpResult ashp_remove_view(AshpService service, AshpView view);

/* Gives a view settings of its own. With null, as at first, it takes the service's. */
AshpResult ashp_set_view_settings(AshpService service, AshpView view, const AshpSettings *settings);

/* Gives a view an environment of its own. With null, as at first, it takes the service's. */
AshpResult ashp_set_view_environment(AshpService service, AshpView view, const AshpEnvironment *environment);

/* ---- Making pipelines on another thread ----
 * ashp_add_target and ashp_set_environment hold up the service while they make pipelines. After these, they make none. */

/* Makes the pipelines for targets with these formats and samples. The images and the extent are ignored. Background. */
AshpResult ashp_prepare_target(AshpService service, const AshpTargetDesc *desc);

/* Makes the pipelines for environments with the parts that this one has. Its values are ignored. Background. */
AshpResult ashp_prepare_environment(AshpService service, const AshpEnvironment *environment);

/* Lets go of what those two have made. It is then freed once it has not been used for 240 frames. Background. */
AshpResult ashp_release_prepared(AshpService service);

/* ---- Statistics ----
 * They are those of the latest frame that has finished, so they are `frames_in_flight` late. Reading them never waits for
 * the GPU. */

typedef struct AshpStats {
    uint32_t struct_size;
    uint32_t pipelines;            /* How many the library holds. */
    uint64_t frame;                /* Which frame: 1 is that of the first ashp_simulate, and 0 is none yet. */
    uint64_t alive;                /* Live particles of all effects. */
    uint64_t dropped;              /* Births that found no room, since the service was made. */
    uint64_t events_lost;          /* Events that found no room, since the service was made. */
    uint64_t coarse_steps;         /* Steps that were too long to be simulated in full, since the service was made. */
    uint64_t pipelines_made;       /* Since the service was made. By default no frame adds to this. */
    uint64_t bytes;                /* All the device memory that the library holds. */
    uint64_t pool_bytes;           /* What is allowed for particles and their lists. This is what a budget limits. */
    uint64_t simulate_nanoseconds; /* The step's time on the GPU, with ASHP_SETTINGS_MEASURE. */
    uint32_t draws;                /* The commands that the library recorded, here and in the next three. */
    uint32_t byte_count_draws;     /* Those of the draws that are vkCmdDrawIndirectByteCountEXT. */
    uint32_t dispatches;
    uint32_t barriers;
} AshpStats;

/* Gives the figures of the whole service. */
AshpResult ashp_get_stats(AshpService service, AshpStats *stats);

typedef struct AshpEffectStats {
    uint32_t struct_size;
    uint64_t alive;   /* Live particles of all its instances. */
    uint64_t dropped; /* Births that found no room, since it was loaded. */
    uint64_t bytes;   /* Its part of `pool_bytes`. */
} AshpEffectStats;

/* Gives the figures of one effect. */
AshpResult ashp_get_effect_stats(AshpService service, AshpEffect effect, AshpEffectStats *stats);

typedef struct AshpViewStats {
    uint32_t struct_size;
    AshpTechnique technique;     /* The one that was used. It is never the default, and never automatic. */
    AshpView lasting_view;       /* That of its camera, or 0. */
    uint64_t pixels;             /* Shaded, with ASHP_SETTINGS_MEASURE and ASHP_FEATURE_PRECISE_OCCLUSION. */
    uint64_t nanoseconds;        /* Its time on the GPU, with ASHP_SETTINGS_MEASURE. */
    uint64_t undrawn;            /* Particles in view that were left out, for a limit or for the budget. */
    uint32_t scale;              /* It is 1 at full resolution. */
    VkBool32 is_short_of_memory; /* Whether it had less detail, because the allocator has lately refused memory. */
} AshpViewStats;

/* Gives the figures of a view, in the order in which they were drawn. Count `index` up from 0 until the result is ASHP_END. */
AshpResult ashp_get_view_stats(AshpService service, size_t index, AshpViewStats *stats);

/* When a stage ran, for a profiler. The times are from vkCmdWriteTimestamp, so they are in ticks of timestampPeriod. */
typedef struct AshpGpuZone {
    uint32_t struct_size;
    int32_t view_index; /* The `index` of its view for ashp_get_view_stats, or -1 for the step. */
    uint64_t start;
    uint64_t end;
    char name[32];
} AshpGpuZone;

/* Gives a zone, with ASHP_SETTINGS_MEASURE. Count `index` up from 0 until the result is ASHP_END. */
AshpResult ashp_get_gpu_zone(AshpService service, size_t index, AshpGpuZone *zone);

#ifdef __cplusplus
}
#endif

#endif
