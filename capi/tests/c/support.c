#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Renderer renderer;

/* The layer leaks a little of its own. It is never on the stack when the library allocates, so this hides no leak of the library's. */
const char *__lsan_default_suppressions(void) { return "leak:libVkLayer_khronos_validation\n"; }

/* Keeps the drivers and the layer loaded. Otherwise whatever their global variables hold would look like a leak. */
int dlclose(void *library) {
    (void)library;
    return 0;
}

void expect(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: expected %s\nThe last error is: %s\n", file, line, text, ashp_last_error());
    _Exit(EXIT_FAILURE);
}

void expect_near(double value, double expected, double tolerance, const char *text, const char *file, int line) {
    const int is_near = value >= expected - tolerance && value <= expected + tolerance;
    if (!is_near) fprintf(stderr, "%g is not within %g of %g\n", value, tolerance, expected);
    expect(is_near, text, file, line);
}

void expect_refusal(AshpResult result, AshpResult error, const char *words, const char *text, const char *file, int line) {
    const char *message = ashp_last_error();
    if (result != error) fprintf(stderr, "The result is %d, not %d.\n", (int)result, (int)error);
    expect(result == error && strstr(message, words) && strncmp(message, text, strcspn(text, "(")) == 0, text, file, line);
}

AshpConfig start(int argc, char **argv) {
    static VkPhysicalDeviceFeatures features = {.independentBlend = VK_TRUE};
    static VkPhysicalDeviceTransformFeedbackFeaturesEXT feedback;
    static VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .pNext = &feedback, .pEnabledFeatures = &features};
    AshpSupport support = {.struct_size = sizeof support};

    EXPECT(argc == 2);
    renderer_pick_device(&renderer, "llvmpipe");
    OK(ashp_query_support(vkGetInstanceProcAddr, renderer.instance, renderer.physical_device, &support));
    EXPECT(support.features & ASHP_FEATURE_TRANSFORM_FEEDBACK && support.feedback_obstacle[0] == 0);
    OK(ashp_enable_features(support.features, &features, &feedback));
    EXPECT(features.independentBlend && features.geometryShader && features.occlusionQueryPrecise && feedback.transformFeedback);
    info.enabledExtensionCount = (uint32_t)support.extension_count;
    info.ppEnabledExtensionNames = support.extensions;
    renderer_create(&renderer, &info);

    return *ASHP_DESC(AshpConfig, .flags = ASHP_CONFIG_PIPELINES_ON_DEMAND, .get_instance_proc_addr = vkGetInstanceProcAddr,
        .instance = renderer.instance, .physical_device = renderer.physical_device, .device = renderer.device,
        .device_info = &info, .frames_in_flight = 1,
        .path = strcmp(argv[1], "feedback") == 0 ? ASHP_PATH_FEEDBACK : ASHP_PATH_COMPUTE);
}

AshpTargetDesc screen(void) {
    return *ASHP_DESC(AshpTargetDesc, .extent = {WIDTH, HEIGHT}, .color_image = renderer.color.handle,
        .color_format = COLOR_FORMAT, .depth_image = renderer.depth.handle, .depth_format = DEPTH_FORMAT);
}

AshpCamera flat_camera(void) {
    return *ASHP_DESC(AshpCamera, .view = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -10, 1},
        .projection = {200.0f / WIDTH, 0, 0, 0, 0, -200.0f / HEIGHT, 0, 0, 0, 0, -0.05f, 0, 0, 0, 0, 1});
}

void step(AshpService service, int frames, float seconds) {
    while (frames-- > 0) {
        renderer_begin_frame(&renderer);
        OK(ashp_simulate(service, renderer.cmd, seconds));
        renderer_submit(&renderer);
    }
}
