/* A host in plain C. It draws a wall with a fire behind it, and saves the picture. All the particle code is between the marks.
 *
 * Usage: c_host PICTURE.ppm [--feedback] [--device NAME]
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "renderer.h"
/* particles { */
#include <ash_particles.h>

static void check(AshpResult result) {
    if (result < 0) fprintf(stderr, "%s\n", ashp_last_error()), exit(EXIT_FAILURE);
}
/* } */

/* The camera stands at (0, 2, 12) and looks along -Z. Its depth runs from 1 to 100. */
#define VIEW {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, -12, 1}
#define PROJECTION {1.8f, 0, 0, 0, 0, -2.4f, 0, 0, 0, 0, -1.0101f, -1, 0, 0, -1.0101f, 0}

int main(int argc, char **argv) {
    const char *path = NULL, *device_name = "";
    int has_feedback = 0, is_understood = 1;
    for (int index = 1; index < argc; index++) {
        if (strcmp(argv[index], "--feedback") == 0) has_feedback = 1;
        else if (strcmp(argv[index], "--device") == 0 && index + 1 < argc) device_name = argv[++index];
        else if (argv[index][0] != '-' && !path) path = argv[index];
        else is_understood = 0;
    }
    if (!is_understood || !path) {
        fprintf(stderr, "Usage: c_host PICTURE.ppm [--feedback] [--device NAME]\n");
        return 2;
    }

    /* The library takes the feedback path if the device was made with these, and otherwise the compute path. */
    const char *extension = VK_EXT_TRANSFORM_FEEDBACK_EXTENSION_NAME;
    VkPhysicalDeviceFeatures features = {.geometryShader = VK_TRUE};
    VkPhysicalDeviceTransformFeedbackFeaturesEXT feedback = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_TRANSFORM_FEEDBACK_FEATURES_EXT, .transformFeedback = VK_TRUE};
    VkDeviceCreateInfo device_info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO};
    if (has_feedback) {
        device_info.pNext = &feedback;
        device_info.pEnabledFeatures = &features;
        device_info.enabledExtensionCount = 1;
        device_info.ppEnabledExtensionNames = &extension;
    }
    Renderer r;
    renderer_pick_device(&r, device_name);
    renderer_create(&r, &device_info);

    /* particles { */
    AshpService particles;
    AshpTarget target;
    AshpEffect fire;
    AshpInstance torch;
    check(ashp_create_service(ASHP_DESC(AshpConfig, .get_instance_proc_addr = vkGetInstanceProcAddr,
        .instance = r.instance, .physical_device = r.physical_device, .device = r.device,
        .device_info = &device_info, .frames_in_flight = 1), &particles));
    check(ashp_add_target(particles, ASHP_DESC(AshpTargetDesc, .extent = {WIDTH, HEIGHT},
        .color_image = r.color.handle, .color_format = COLOR_FORMAT,
        .depth_image = r.depth.handle, .depth_format = DEPTH_FORMAT), &target));
    check(ashp_load_effect(particles, ASHP_DESC(AshpEffectSource, .shipped = "fire"), &fire));
    check(ashp_spawn(particles, fire, NULL, &torch));
    /* } */

    for (int frame = 0; frame < 60; frame++) {
        const float x = (float)frame / 60 - 1;
        renderer_begin_frame(&r);
        /* particles { */
        check(ashp_set_transform(particles, torch, ASHP_DESC(AshpTransform, .position = {x, 0, 0})));
        check(ashp_simulate(particles, r.cmd, 1.0f / 30));
        /* } */
        renderer_begin_scene(&r);
        vkCmdEndRenderPass(r.cmd);
        /* particles { */
        check(ashp_render(particles, r.cmd, ASHP_DESC(AshpCamera, .view = VIEW, .projection = PROJECTION), target));
        /* } */
        renderer_end_frame(&r);
    }

    /* particles { */
    AshpServiceInfo info = {.struct_size = sizeof info};
    check(ashp_get_service_info(particles, &info));
    printf("The path was %s: %s.\n", info.path == ASHP_PATH_FEEDBACK ? "feedback" : "compute", info.path_reason);
    check(ashp_destroy_service(particles));
    /* } */
    renderer_save(&r, path);
    renderer_destroy(&r);
    return 0;
}
