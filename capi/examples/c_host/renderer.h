/* A stand-in for your renderer: Vulkan 1.1, no window, and one frame in flight. It knows nothing of particles.
 * Each function ends the program if Vulkan fails. */
#ifndef RENDERER_H
#define RENDERER_H

#include <vulkan/vulkan.h>

#define WIDTH 480
#define HEIGHT 360
#define COLOR_FORMAT VK_FORMAT_R8G8B8A8_SRGB
#define DEPTH_FORMAT VK_FORMAT_D16_UNORM

typedef struct Image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
} Image;

typedef struct Renderer {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDeviceQueueCreateInfo queue_info;
    VkDevice device;
    VkQueue queue;
    Image color, depth;
    VkRenderPass pass;
    VkFramebuffer framebuffer;
    VkCommandPool pool;
    VkCommandBuffer cmd;
    VkBuffer readback;
    VkDeviceMemory readback_memory;
    const unsigned char *pixels; /* The last frame that ended, as red, green, blue and alpha. */
} Renderer;

/* Makes the instance, and picks the first device whose name contains `name`. */
void renderer_pick_device(Renderer *renderer, const char *name);

/* Makes the device from `info`, after adding its queue to that, and then all that a frame needs. */
void renderer_create(Renderer *renderer, VkDeviceCreateInfo *info);

void renderer_begin_frame(Renderer *renderer);

/* Begins the pass, and draws a night sky with a grey wall over the left of it. The caller ends the pass. */
void renderer_begin_scene(Renderer *renderer);

/* Submits the frame, and waits until it has finished. */
void renderer_submit(Renderer *renderer);

/* Copies the frame's picture to `pixels`, and submits it. */
void renderer_end_frame(Renderer *renderer);

/* Writes `pixels` to a PPM file. */
void renderer_save(const Renderer *renderer, const char *path);

void renderer_destroy(Renderer *renderer);

/* Finds a memory type that `bits` allows and that has `properties`. */
uint32_t renderer_memory_type(const Renderer *renderer, uint32_t bits, VkMemoryPropertyFlags properties);

/* Makes an image of the renderer's size with a view of it, in no layout. */
Image renderer_create_image(const Renderer *renderer, VkFormat format, VkImageUsageFlags usage, uint32_t layers);

void renderer_destroy_image(const Renderer *renderer, Image image);

#endif
