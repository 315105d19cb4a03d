#include "renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(call) require((call) >= VK_SUCCESS, #call " failed")

static void require(int holds, const char *otherwise) {
    if (holds) return;
    fprintf(stderr, "%s\n", otherwise);
    exit(EXIT_FAILURE);
}

void renderer_pick_device(Renderer *r, const char *name) {
    static const float priority = 1.0f;
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    VkPhysicalDevice devices[16];
    uint32_t device_count = 16;

    memset(r, 0, sizeof *r);
    CHECK(vkCreateInstance(&info, NULL, &r->instance));
    CHECK(vkEnumeratePhysicalDevices(r->instance, &device_count, devices));
    for (uint32_t index = 0; index < device_count; index++) {
        VkPhysicalDeviceProperties properties;
        VkQueueFamilyProperties families[16];
        uint32_t family_count = 16;
        vkGetPhysicalDeviceProperties(devices[index], &properties);
        vkGetPhysicalDeviceQueueFamilyProperties(devices[index], &family_count, families);
        for (uint32_t family = 0; family < family_count; family++) {
            if (!strstr(properties.deviceName, name) || (families[family].queueFlags & needed) != needed) continue;
            r->physical_device = devices[index];
            r->queue_info = (VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                .queueFamilyIndex = family, .queueCount = 1, .pQueuePriorities = &priority};
            return;
        }
    }
    require(0, "No Vulkan device has such a name.");
}

uint32_t renderer_memory_type(const Renderer *r, uint32_t bits, VkMemoryPropertyFlags properties) {
    VkPhysicalDeviceMemoryProperties memory;
    uint32_t type = 0;
    vkGetPhysicalDeviceMemoryProperties(r->physical_device, &memory);
    while (type < memory.memoryTypeCount &&
           !(bits >> type & 1 && (memory.memoryTypes[type].propertyFlags & properties) == properties)) {
        type++;
    }
    require(type < memory.memoryTypeCount, "The device has no suitable memory.");
    return type;
}

static VkDeviceMemory allocate(const Renderer *r, VkMemoryRequirements needs, VkMemoryPropertyFlags properties) {
    VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = needs.size,
        .memoryTypeIndex = renderer_memory_type(r, needs.memoryTypeBits, properties)};
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(r->device, &info, NULL, &memory));
    return memory;
}

Image renderer_create_image(const Renderer *r, VkFormat format, VkImageUsageFlags usage, uint32_t layers) {
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D,
        .format = format, .extent = {WIDTH, HEIGHT, 1}, .mipLevels = 1, .arrayLayers = layers,
        .samples = VK_SAMPLE_COUNT_1_BIT, .usage = usage};
    VkImageAspectFlags aspect = format == DEPTH_FORMAT ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    VkImageViewCreateInfo view = {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format, .subresourceRange = {aspect, 0, 1, 0, 1}};
    VkMemoryRequirements needs;
    Image image;

    CHECK(vkCreateImage(r->device, &info, NULL, &image.handle));
    vkGetImageMemoryRequirements(r->device, image.handle, &needs);
    image.memory = allocate(r, needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(r->device, image.handle, image.memory, 0));
    view.image = image.handle;
    CHECK(vkCreateImageView(r->device, &view, NULL, &image.view));
    return image;
}

void renderer_destroy_image(const Renderer *r, Image image) {
    vkDestroyImageView(r->device, image.view, NULL);
    vkDestroyImage(r->device, image.handle, NULL);
    vkFreeMemory(r->device, image.memory, NULL);
}

static void create_pass(Renderer *r) {
    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkAttachmentDescription attachments[] = {
        {.format = COLOR_FORMAT, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .finalLayout = color.layout},
        {.format = DEPTH_FORMAT, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR, .finalLayout = depth.layout},
    };
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &color, .pDepthStencilAttachment = &depth};
    VkRenderPassCreateInfo pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, .attachmentCount = 2,
        .pAttachments = attachments, .subpassCount = 1, .pSubpasses = &subpass};
    VkImageView views[] = {r->color.view, r->depth.view};
    VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, .attachmentCount = 2,
        .pAttachments = views, .width = WIDTH, .height = HEIGHT, .layers = 1};

    CHECK(vkCreateRenderPass(r->device, &pass, NULL, &r->pass));
    framebuffer.renderPass = r->pass;
    CHECK(vkCreateFramebuffer(r->device, &framebuffer, NULL, &r->framebuffer));
}

static void create_readback(Renderer *r) {
    VkBufferCreateInfo info = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 4 * WIDTH * HEIGHT,
        .usage = VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    VkMemoryRequirements needs;
    void *mapped;

    CHECK(vkCreateBuffer(r->device, &info, NULL, &r->readback));
    vkGetBufferMemoryRequirements(r->device, r->readback, &needs);
    r->readback_memory = allocate(r, needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(r->device, r->readback, r->readback_memory, 0));
    CHECK(vkMapMemory(r->device, r->readback_memory, 0, VK_WHOLE_SIZE, 0, &mapped));
    r->pixels = mapped;
}

void renderer_create(Renderer *r, VkDeviceCreateInfo *info) {
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = r->queue_info.queueFamilyIndex};
    VkCommandBufferAllocateInfo cmd = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};

    info->queueCreateInfoCount = 1;
    info->pQueueCreateInfos = &r->queue_info;
    CHECK(vkCreateDevice(r->physical_device, info, NULL, &r->device));
    vkGetDeviceQueue(r->device, r->queue_info.queueFamilyIndex, 0, &r->queue);
    CHECK(vkCreateCommandPool(r->device, &pool, NULL, &r->pool));
    cmd.commandPool = r->pool;
    CHECK(vkAllocateCommandBuffers(r->device, &cmd, &r->cmd));

    r->color = renderer_create_image(r, COLOR_FORMAT, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT, 1);
    r->depth = renderer_create_image(r, DEPTH_FORMAT, VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT, 1);
    create_pass(r);
    create_readback(r);
}

void renderer_begin_frame(Renderer *r) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkResetCommandPool(r->device, r->pool, 0));
    CHECK(vkBeginCommandBuffer(r->cmd, &info));
}

void renderer_begin_scene(Renderer *r) {
    VkClearValue sky[] = {{.color = {.float32 = {0, 0, 0.02f, 1}}}, {.depthStencil = {1, 0}}};
    VkClearAttachment wall[] = {
        {VK_IMAGE_ASPECT_COLOR_BIT, 0, {.color = {.float32 = {0.1f, 0.1f, 0.1f, 1}}}},
        {VK_IMAGE_ASPECT_DEPTH_BIT, 0, {.depthStencil = {0.5f, 0}}},
    };
    VkClearRect left = {{{0, 0}, {WIDTH / 2 - 20, HEIGHT}}, 0, 1};
    VkRenderPassBeginInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, .renderPass = r->pass,
        .framebuffer = r->framebuffer, .renderArea = {{0, 0}, {WIDTH, HEIGHT}}, .clearValueCount = 2, .pClearValues = sky};

    vkCmdBeginRenderPass(r->cmd, &info, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdClearAttachments(r->cmd, 2, wall, 1, &left);
}

void renderer_submit(Renderer *r) {
    VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &r->cmd};
    CHECK(vkEndCommandBuffer(r->cmd));
    CHECK(vkQueueSubmit(r->queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(r->queue));
}

void renderer_end_frame(Renderer *r) {
    VkImageMemoryBarrier drawn = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT, .dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        .image = r->color.handle, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VkMemoryBarrier copied = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT, .dstAccessMask = VK_ACCESS_HOST_READ_BIT};
    VkBufferImageCopy region = {.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, .imageExtent = {WIDTH, HEIGHT, 1}};

    vkCmdPipelineBarrier(r->cmd, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL, 0, NULL, 1, &drawn);
    vkCmdCopyImageToBuffer(r->cmd, r->color.handle, drawn.newLayout, r->readback, 1, &region);
    vkCmdPipelineBarrier(r->cmd, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &copied, 0, NULL, 0, NULL);
    renderer_submit(r);
}

void renderer_save(const Renderer *r, const char *path) {
    FILE *file = fopen(path, "wb");
    require(file != NULL, "The picture's file cannot be made.");
    fprintf(file, "P6\n%d %d\n255\n", WIDTH, HEIGHT);
    for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++) fwrite(r->pixels + 4 * pixel, 1, 3, file);
    require(!ferror(file) && fclose(file) == 0, "The picture cannot be written.");
}

void renderer_destroy(Renderer *r) {
    vkDestroyBuffer(r->device, r->readback, NULL);
    vkFreeMemory(r->device, r->readback_memory, NULL);
    vkDestroyFramebuffer(r->device, r->framebuffer, NULL);
    vkDestroyRenderPass(r->device, r->pass, NULL);
    renderer_destroy_image(r, r->color);
    renderer_destroy_image(r, r->depth);
    vkDestroyCommandPool(r->device, r->pool, NULL);
    vkDestroyDevice(r->device, NULL);
    vkDestroyInstance(r->instance, NULL);
}
