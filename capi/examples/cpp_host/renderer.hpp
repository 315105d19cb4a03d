// A stand-in for your renderer: a window, a swapchain, a depth buffer and two frames in flight. It knows nothing of particles.
// Each function ends the program if Vulkan fails.
#pragma once

#include <volk.h>

#include <GLFW/glfw3.h>
#include <vk_mem_alloc.h>

#include <vector>

struct Renderer {
    static constexpr uint32_t frames_in_flight = 2;
    static constexpr VkFormat depth_format = VK_FORMAT_D32_SFLOAT;

    struct Frame {
        VkCommandPool pool;
        VkCommandBuffer cmd;
        VkSemaphore acquired;
        VkFence finished;
    };

    struct SwapchainImage {
        VkImage handle;
        VkImageView view;
        VkFramebuffer framebuffer;
        VkSemaphore drawn;
    };

    GLFWwindow *window{};
    VkInstance instance{};
    VkSurfaceKHR surface{};
    VkPhysicalDevice physical_device{};
    VkDeviceQueueCreateInfo queue_info{};
    VkDevice device{};
    VkQueue queue{};
    VmaAllocator vma{};
    VkSurfaceFormatKHR color_format{};
    VkRenderPass pass{};
    Frame frames[frames_in_flight]{};
    uint32_t frame_index = 0;

    VkSwapchainKHR swapchain{};
    VkExtent2D extent{};
    std::vector<SwapchainImage> images;
    uint32_t image_index = 0;
    VkImage depth{};
    VkImageView depth_view{};
    VmaAllocation depth_memory{};

    // Opens the window, and picks the first device that can present to it and whose name contains `device_name`.
    explicit Renderer(const char *device_name);
    Renderer(const Renderer &) = delete;
    Renderer &operator=(const Renderer &) = delete;
    ~Renderer();

    // Makes the device from `info`, after adding its queue to that. `info` must have the swapchain's extension.
    void create_device(VkDeviceCreateInfo &info);

    // Waits until the device is idle, and makes the swapchain and the depth buffer at the window's size.
    void create_swapchain();

    // Waits for the oldest frame, and begins the next. It returns null if the swapchain has to be made first.
    VkCommandBuffer begin_frame();

    // Draws the opaque scene, which is an empty night sky. It leaves both images in their attachment layouts.
    void draw_scene(VkCommandBuffer cmd);

    // Submits the frame and presents it.
    void end_frame(VkCommandBuffer cmd);

private:
    int window_size[2]{};

    void create_pass();
    VkImageView create_view(VkImage image, VkFormat format, VkImageAspectFlags aspect);
    void destroy_swapchain();
};
