// A host in C++ with volk, VMA, glm and a window. A torch circles the origin, while another effect loads on a thread and then
// plays again and again. Escape ends it.
//
// Usage: cpp_host [--compute] [--device NAME] [--effect NAME]
#include "renderer.hpp"

#include <ash_particles.hpp>
#include <ash_particles_vma.h>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <string_view>

// Makes the device with all that the library can use, and then the service.
static ashp::Service create_device_and_service(Renderer &renderer, AshpPath path) {
    auto support = ashp::sized<AshpSupport>();
    ashp_query_support(vkGetInstanceProcAddr, renderer.instance, renderer.physical_device, &support);
    std::vector<const char *> extensions{VK_KHR_SWAPCHAIN_EXTENSION_NAME};
    extensions.insert(extensions.end(), support.extensions, support.extensions + support.extension_count);
    VkPhysicalDeviceFeatures features{};
    VkPhysicalDeviceTransformFeedbackFeaturesEXT feedback{};
    ashp_enable_features(support.features, &features, &feedback);

    VkDeviceCreateInfo device_info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO};
    device_info.pNext = support.features & ASHP_FEATURE_TRANSFORM_FEEDBACK ? &feedback : nullptr;
    device_info.pEnabledFeatures = &features;
    device_info.enabledExtensionCount = uint32_t(extensions.size());
    device_info.ppEnabledExtensionNames = extensions.data();
    renderer.create_device(device_info);

    const AshpAllocator allocator = ashp_vma_allocator(renderer.vma);
    auto config = ashp::sized<AshpConfig>();
    config.get_instance_proc_addr = vkGetInstanceProcAddr;
    config.instance = renderer.instance;
    config.physical_device = renderer.physical_device;
    config.device = renderer.device;
    config.device_info = &device_info;
    config.frames_in_flight = Renderer::frames_in_flight;
    config.path = path;
    config.depth_order = ASHP_DEPTH_ORDER_STANDARD;
    config.allocator = &allocator;
    // With this, no result needs to be checked where it is returned.
    config.on_error = [](void *, AshpResult, const char *message) {
        std::fprintf(stderr, "%s\n", message);
        std::_Exit(EXIT_FAILURE);
    };
    return ashp::Service(config);
}

// Gives one target for each image of the swapchain.
static std::vector<ashp::Target> add_targets(const Renderer &renderer, const ashp::Service &particles) {
    std::vector<ashp::Target> targets;
    for (const Renderer::SwapchainImage &image : renderer.images) {
        auto desc = ashp::sized<AshpTargetDesc>();
        desc.extent = renderer.extent;
        desc.color_image = image.handle;
        desc.color_format = renderer.color_format.format;
        desc.depth_image = renderer.depth;
        desc.depth_format = Renderer::depth_format;
        targets.push_back(particles.add_target(desc));
    }
    return targets;
}

static AshpCamera camera_for(VkExtent2D extent) {
    const glm::mat4 view = glm::lookAt(glm::vec3(0, 4, 16), glm::vec3(0, 3, 0), glm::vec3(0, 1, 0));
    glm::mat4 projection = glm::perspective(0.8f, float(extent.width) / float(extent.height), 0.1f, 100.0f);
    projection[1][1] *= -1;
    return ashp::camera(glm::value_ptr(view), glm::value_ptr(projection));
}

// Prints the figures of the latest frame that has finished.
static void print_stats(const Renderer &renderer, AshpService particles, AshpEffect loaded) {
    auto info = ashp::sized<AshpServiceInfo>();
    auto stats = ashp::sized<AshpStats>();
    auto effect = ashp::sized<AshpEffectStats>();
    auto view = ashp::sized<AshpViewStats>();
    ashp_get_service_info(particles, &info);
    ashp_get_stats(particles, &stats);
    ashp_get_view_stats(particles, 0, &view);
    if (loaded.id) ashp_get_effect_stats(particles, loaded, &effect);
    std::printf("%s path at %ux%u: %.0f particles, %.0f of the second effect, %.0f pixels shaded\n",
        info.path == ASHP_PATH_FEEDBACK ? "feedback" : "compute", renderer.extent.width, renderer.extent.height,
        double(stats.alive), double(effect.alive), double(view.pixels));
    std::fflush(stdout);
}

int main(int argc, char **argv) {
    AshpPath path = ASHP_PATH_AUTO;
    const char *device_name = "", *effect_name = "explosion";
    for (int index = 1; index < argc; index++) {
        const std::string_view flag = argv[index];
        if (flag == "--compute") path = ASHP_PATH_COMPUTE;
        else if (flag == "--device" && index + 1 < argc) device_name = argv[++index];
        else if (flag == "--effect" && index + 1 < argc) effect_name = argv[++index];
        else return std::fprintf(stderr, "Usage: cpp_host [--compute] [--device NAME] [--effect NAME]\n"), 2;
    }

    // The service is declared after the renderer, so that it is destroyed before the device and the allocator.
    Renderer renderer(device_name);
    const ashp::Service particles = create_device_and_service(renderer, path);
    auto settings = ashp::sized<AshpSettings>();
    settings.flags = ASHP_SETTINGS_MEASURE;
    ashp_set_settings(particles, &settings);

    std::vector<ashp::Target> targets;
    const ashp::Effect fire = particles.load(ashp::shipped("fire"));
    const ashp::Instance torch = particles.spawn(fire, ashp::at(0, 0, 0));
    std::future<ashp::Effect> loading = std::async(std::launch::async, [&] { return particles.load(ashp::shipped(effect_name)); });
    ashp::Effect loaded;
    ashp::Instance playing;

    glfwSetInputMode(renderer.window, GLFW_STICKY_KEYS, GLFW_TRUE);
    double before = glfwGetTime();
    while (glfwPollEvents(), !glfwWindowShouldClose(renderer.window) && !glfwGetKey(renderer.window, GLFW_KEY_ESCAPE)) {
        const VkCommandBuffer cmd = renderer.begin_frame();
        if (!cmd) {
            targets.clear();
            renderer.create_swapchain();
            targets = add_targets(renderer, particles);
            continue;
        }

        const double now = glfwGetTime();
        if (loading.valid() && loading.wait_for(std::chrono::seconds(0)) == std::future_status::ready) loaded = loading.get();
        if (loaded && (!playing || int(now / 4) != int(before / 4))) playing = particles.spawn(loaded, ashp::at(0, 0, -3));
        const glm::mat4 turn = glm::rotate(glm::mat4(1), float(now) / 2, glm::vec3(0, 1, 0));
        particles.set_transform(torch, ashp::from_matrix(glm::value_ptr(glm::translate(turn, glm::vec3(4, 0, 0)))));

        particles.simulate(cmd, float(now - before));
        renderer.draw_scene(cmd);
        particles.render(cmd, camera_for(renderer.extent), targets[renderer.image_index]);
        renderer.end_frame(cmd);

        if (int(now) != int(before)) print_stats(renderer, particles, loaded);
        before = now;
    }
    vkDeviceWaitIdle(renderer.device);
}
