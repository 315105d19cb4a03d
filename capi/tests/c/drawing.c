/* What C says of targets, cameras, images and the environment reaches the picture. */
#include <math.h>
#include <string.h>

#include "support.h"

/* An even square, one metre wide. Its sprite is white until an image is bound. */
#define SQUARE "[[kind]]\nlife = 99\nbirth.bursts = [{ count = 1 }]\n" \
               "[kind.look]\nblend = 'blended'\nsize = 1\nsprites = [{ host = 'screen', size = [8, 8] }]\n"

static AshpService service;
static AshpTarget target;
static AshpCamera camera;
static AshpEffect effect;
static AshpInstance instance;

static void begin(void) {
    renderer_begin_frame(&renderer);
    OK(ashp_simulate(service, renderer.cmd, 0.01f));
}

static void finish(const AshpCamera *with) {
    renderer_begin_scene(&renderer);
    vkCmdEndRenderPass(renderer.cmd);
    OK(ashp_render(service, renderer.cmd, with, target));
    renderer_end_frame(&renderer);
}

static void draw(const AshpCamera *with) {
    begin();
    finish(with);
}

static void expect_color(double x, double y, double red, double green, double blue, int line) {
    const unsigned char *pixel = renderer.pixels + 4 * ((HEIGHT / 2 - (int)(100 * y)) * WIDTH + WIDTH / 2 + (int)(100 * x));
    const double expected[3] = {red, green, blue};
    for (int channel = 0; channel < 3; channel++) {
        const double encoded = pixel[channel] / 255.0;
        const double linear = encoded <= 0.04045 ? encoded / 12.92 : pow((encoded + 0.055) / 1.055, 2.4);
        expect_near(linear, expected[channel], 0.015, "that colour", __FILE__, line);
    }
}
#define COLOR(x, y, red, green, blue) expect_color(x, y, red, green, blue, __LINE__)
#define SKY(x, y) COLOR(x, y, 0, 0, 0.02)
#define ENVIRONMENT(...) OK(ashp_set_environment(service, ASHP_DESC(AshpEnvironment, __VA_ARGS__)))

/* Makes an image, and records that it is filled with one value and left in `layout`. */
static Image filled_image(VkFormat format, VkImageUsageFlags usage, uint32_t layers, VkClearValue value, VkImageLayout layout) {
    const Image image = renderer_create_image(&renderer, format, usage | VK_IMAGE_USAGE_TRANSFER_DST_BIT, layers);
    const VkImageSubresourceRange all = {format == DEPTH_FORMAT ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, layers};
    VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, .dstAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, .image = image.handle, .subresourceRange = all};
    const VkPipelineStageFlags any = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;

    renderer_begin_frame(&renderer);
    vkCmdPipelineBarrier(renderer.cmd, any, any, 0, 0, NULL, 0, NULL, 1, &barrier);
    if (format == DEPTH_FORMAT) vkCmdClearDepthStencilImage(renderer.cmd, image.handle, barrier.newLayout, &value.depthStencil, 1, &all);
    else vkCmdClearColorImage(renderer.cmd, image.handle, barrier.newLayout, &value.color, 1, &all);
    barrier.srcAccessMask = barrier.dstAccessMask, barrier.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT;
    barrier.oldLayout = barrier.newLayout, barrier.newLayout = layout;
    vkCmdPipelineBarrier(renderer.cmd, any, any, 0, 0, NULL, 0, NULL, 1, &barrier);
    renderer_submit(&renderer);
    return image;
}

static void cameras_and_statistics(void) {
    AshpCamera other = camera;
    AshpStats stats = {.struct_size = sizeof stats};
    AshpViewStats view = {.struct_size = sizeof view};
    AshpGpuZone zone = {.struct_size = sizeof zone};
    AshpView lasting;

    OK(ashp_announce_view(service, &camera));
    draw(&camera);
    COLOR(1, 0, 0.8, 0.4, 0.2);
    SKY(1, 0.6);
    OK(ashp_set_view_mask(service, instance, 2));
    other.mask = 1;
    draw(&other);
    SKY(1, 0);
    other.mask = 0;
    other.viewport = (VkViewport){WIDTH / 2, 0, WIDTH / 2, HEIGHT / 2, 0, 1};
    draw(&other);
    SKY(1, 0);
    COLOR(1.7, 0.9, 0.8, 0.4, 0.2);

    OK(ashp_add_view(service, "minimap", &lasting));
    OK(ashp_set_view_environment(service, lasting, ASHP_DESC(AshpEnvironment, .exposure = 0.5f)));
    OK(ashp_set_view_settings(service, lasting, ASHP_DESC(AshpSettings, .flags = ASHP_SETTINGS_MEASURE, .technique = ASHP_TECHNIQUE_LOW,
        .scale = 2, .depth_filter = ASHP_DEPTH_FILTER_POINT)));
    OK(ashp_set_settings(service, ASHP_DESC(AshpSettings, .flags = ASHP_SETTINGS_MEASURE)));
    other = camera;
    other.lasting_view = lasting;
    draw(&other);
    COLOR(1, 0, 0.4, 0.2, 0.1);
    draw(&camera);
    COLOR(1, 0, 0.8, 0.4, 0.2);

    OK(ashp_get_stats(service, &stats));
    EXPECT(stats.frame == 4 && stats.alive == 1 && stats.draws > 0 && stats.barriers > 0 && stats.simulate_nanoseconds > 0);
    EXPECT(stats.bytes > stats.pool_bytes && stats.pool_bytes > 0 && stats.pipelines > 0 && stats.dropped == 0);
    OK(ashp_get_view_stats(service, 0, &view));
    EXPECT(view.lasting_view.id == lasting.id && view.technique == ASHP_TECHNIQUE_LOW && view.scale == 2 && view.nanoseconds > 0);
    NEAR(view.pixels, 50 * 50, 250);
    EXPECT(ashp_get_view_stats(service, 1, &view) == ASHP_END);
    OK(ashp_get_gpu_zone(service, 0, &zone));
    EXPECT(strcmp(zone.name, "simulate") == 0 && zone.view_index == -1 && zone.end > zone.start);
    OK(ashp_get_gpu_zone(service, 1, &zone));
    EXPECT(zone.view_index == 0 && ashp_get_gpu_zone(service, SIZE_MAX, &zone) == ASHP_END);
    OK(ashp_remove_view(service, lasting));
}

static void inside_the_hosts_pass(void) {
    AshpPass pass;
    AshpPreparedView view;

    OK(ashp_add_pass(service, ASHP_DESC(AshpPassDesc, .render_pass = renderer.pass), &pass));
    begin();
    OK(ashp_prepare_view(service, renderer.cmd, &camera, pass, (VkExtent2D){WIDTH, HEIGHT}, &view));
    renderer_begin_scene(&renderer);
    REFUSED(ashp_draw(service, NULL, view), INVALID, "`cmd` is null");
    OK(ashp_draw(service, renderer.cmd, view));
    vkCmdEndRenderPass(renderer.cmd);
    renderer_end_frame(&renderer);
    COLOR(1, 0, 0.8, 0.4, 0.2);
    step(service, 1, 0);
    REFUSED(ashp_draw(service, renderer.cmd, view), STALE, "this frame");
    OK(ashp_remove_pass(service, pass));
}

/* These targets are not looked at, but the validation layer checks their layers and layouts, and the pixels are counted. */
static void other_targets(void) {
    const Image eyes = filled_image(COLOR_FORMAT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, 3, (VkClearValue){0}, VK_IMAGE_LAYOUT_GENERAL);
    const Image distances = filled_image(VK_FORMAT_R32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT, 2, (VkClearValue){.color = {{50}}},
        VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    AshpViewStats view = {.struct_size = sizeof view};
    AshpTarget stereo;

    OK(ashp_add_target(service, ASHP_DESC(AshpTargetDesc, .flags = ASHP_TARGET_STEREO | ASHP_TARGET_LINEAR_DEPTH, .extent = {WIDTH, HEIGHT},
        .color_image = eyes.handle, .color_format = COLOR_FORMAT, .color_layout = VK_IMAGE_LAYOUT_GENERAL, .color_layer = 1,
        .depth_image = distances.handle, .depth_format = VK_FORMAT_R32_SFLOAT), &stereo));
    begin();
    OK(ashp_render_stereo(service, renderer.cmd, &camera, &camera, stereo));
    renderer_submit(&renderer);
    OK(ashp_remove_target(service, stereo));
    step(service, 1, 0);
    OK(ashp_get_view_stats(service, 0, &view));
    NEAR(view.pixels, 2 * 100 * 100, 1000);
    renderer_destroy_image(&renderer, eyes);
    renderer_destroy_image(&renderer, distances);
}

static void fog_and_clipping(void) {
    /* The square is 9 from the camera, so 5 of fog lie before it, which let half through. */
    ENVIRONMENT(.fog = ASHP_DESC(AshpFog, .color = {0, 0, 1}, .density = (float)log(2) / 5, .start = 4));
    draw(&camera);
    COLOR(1, 0, 0.4, 0.2, 0.6);
    ENVIRONMENT(.clip_plane = ASHP_DESC(AshpClipPlane, .point = {0, 0.1f, 0}, .normal = {0, 1, 0}));
    draw(&camera);
    COLOR(1, 0.3, 0.8, 0.4, 0.2);
    SKY(1, 0);
}

static void lights_and_shadows(void) {
    const Image map = filled_image(DEPTH_FORMAT, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, 2,
        (VkClearValue){.depthStencil = {0.1f, 0}}, VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL);
    const AshpLight lamps[] = {
        *ASHP_DESC(AshpLight, .position = {1, 0, 21}, .color = {200, 0, 0}, .range = 1000),
        *ASHP_DESC(AshpLight, .position = {1, 0, 21}, .color = {0, 400, 0}, .range = 1000, .direction = {0, 1, 0}, .outer_angle = 1),
        *ASHP_DESC(AshpLight, .position = {1, 0, 21}, .color = {0, 0, 400}, .range = 1000, .direction = {0, 0, -1}, .inner_angle = 0.5f, .outer_angle = 1),
    };
    AshpImage shadow;

    OK(ashp_replace_effect(service, effect, SOURCE(SQUARE "lit = 1")));
    OK(ashp_set_settings(service, ASHP_DESC(AshpSettings, .sun_direction = {0, 0, 1}, .sun_color = {1, 0, 0}, .ambient = {0, 1, 0})));
    ENVIRONMENT(.exposure = 0);
    draw(&camera);
    COLOR(1, 0, 0.8, 0.4, 0);

    /* The sun looks as the camera does, and its map has something at a depth of 0.1, which is 7 before the square. */
    OK(ashp_add_image(service, ASHP_DESC(AshpImageDesc, .image = map.handle, .format = DEPTH_FORMAT, .extent = {WIDTH, HEIGHT},
        .shape = ASHP_IMAGE_LAYERS, .layers = 2), &shadow));
    for (int bias = 0; bias <= 8; bias += 8) {
        ENVIRONMENT(.shadow_map = shadow, .cascades = ASHP_DESC(AshpLightLayer, .layer = 1, .camera = &camera), .cascade_count = 1,
            .shadow_bias = (float)bias);
        draw(&camera);
        COLOR(1, 0, bias ? 0.8 : 0, 0.4, 0);
    }

    OK(ashp_set_settings(service, ASHP_DESC(AshpSettings, .sun_direction = {0, 1, 0})));
    ENVIRONMENT(.lights = lamps, .light_count = 3);
    OK(ashp_remove_image(service, shadow));
    draw(&camera);
    COLOR(1, 0, 0.4, 0, 0.2);
    ENVIRONMENT(.ambient_cube = {0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1});
    draw(&camera);
    COLOR(1, 0, 0, 0, 0.2);
    renderer_destroy_image(&renderer, map);
}

static void an_image_as_a_sprite(void) {
    const Image video = filled_image(COLOR_FORMAT, VK_IMAGE_USAGE_SAMPLED_BIT, 1, (VkClearValue){.color = {{0.5f, 1, 0, 1}}},
        VK_IMAGE_LAYOUT_GENERAL);
    AshpImage image;

    OK(ashp_replace_effect(service, effect, SOURCE(SQUARE)));
    ENVIRONMENT(.exposure = 0);
    OK(ashp_add_image(service, ASHP_DESC(AshpImageDesc, .image = video.handle, .format = COLOR_FORMAT, .layout = VK_IMAGE_LAYOUT_GENERAL,
        .extent = {WIDTH, HEIGHT}, .flags = ASHP_IMAGE_UNCHANGING), &image));
    OK(ashp_bind_image(service, "screen", image));
    draw(&camera);
    COLOR(1, 0, 0.4, 0.4, 0);
    OK(ashp_bind_image(service, "screen", (AshpImage){0}));
    OK(ashp_remove_image(service, image));
    renderer_destroy_image(&renderer, video);
    draw(&camera);
    COLOR(1, 0, 0.4, 0.4, 0);
}

int main(int argc, char **argv) {
    const AshpConfig config = start(argc, argv);
    const AshpTargetDesc desc = screen();

    camera = flat_camera();
    OK(ashp_create_service(&config, &service));
    OK(ashp_add_target(service, &desc, &target));
    OK(ashp_load_effect(service, SOURCE(SQUARE), &effect));
    OK(ashp_spawn(service, effect, ASHP_DESC(AshpTransform, .position = {1, 0, 1}), &instance));
    OK(ashp_set_tint(service, instance, (float[]){0.8f, 0.4f, 0.2f, 1}));

    cameras_and_statistics();
    inside_the_hosts_pass();
    other_targets();
    fog_and_clipping();
    lights_and_shadows();
    an_image_as_a_sprite();
    OK(ashp_destroy_service(service));
    renderer_destroy(&renderer);
    return 0;
}
