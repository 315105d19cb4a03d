#include "renderer.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#define CHECK(call) require((call) >= VK_SUCCESS, #call " failed")

static void require(bool holds, const char *otherwise) {
    if (holds) return;
    std::fprintf(stderr, "%s\n", otherwise);
    std::exit(EXIT_FAILURE);
}

// Gives the whole list of one of Vulkan's functions that are called twice: for the count, and then for the elements.
template <class Element, class Function, class... Arguments>
static std::vector<Element> list(Function function, Arguments... arguments) {
    uint32_t count = 0;
    function(arguments..., &count, nullptr);
    std::vector<Element> elements(count);
    function(arguments..., &count, elements.data());
    return elements;
}

Renderer::Renderer(const char *device_name) {
    CHECK(volkInitialize());
    require(glfwInit(), "There is no display.");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(640, 480, "ash-particles in C++", nullptr, nullptr);
    require(window, "The window cannot be opened.");

    VkApplicationInfo application{VK_STRUCTURE_TYPE_APPLICATION_INFO};
    application.apiVersion = VK_API_VERSION_1_1;
    VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    info.pApplicationInfo = &application;
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    CHECK(vkCreateInstance(&info, nullptr, &instance));
    volkLoadInstance(instance);
    CHECK(glfwCreateWindowSurface(instance, window, nullptr, &surface));

    static const float priority = 1.0f;
    const VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    for (VkPhysicalDevice each : list<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance)) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(each, &properties);
        const auto families = list<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, each);
        for (uint32_t family = 0; family < families.size(); family++) {
            VkBool32 presents = VK_FALSE;
            CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(each, family, surface, &presents));
            if (presents && (families[family].queueFlags & needed) == needed && std::strstr(properties.deviceName, device_name)) {
                physical_device = each;
                queue_info = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, family, 1, &priority};
                return;
            }
        }
    }
    require(false, "No Vulkan device with such a name can present.");
}

void Renderer::create_device(VkDeviceCreateInfo &info) {
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queue_info;
    CHECK(vkCreateDevice(physical_device, &info, nullptr, &device));
    vkGetDeviceQueue(device, queue_info.queueFamilyIndex, 0, &queue);

    VmaVulkanFunctions functions{};
    functions.vkGetInstanceProcAddr = vkGetInstanceProcAddr;
    functions.vkGetDeviceProcAddr = vkGetDeviceProcAddr;
    VmaAllocatorCreateInfo allocator{};
    allocator.vulkanApiVersion = VK_API_VERSION_1_1;
    allocator.instance = instance;
    allocator.physicalDevice = physical_device;
    allocator.device = device;
    allocator.pVulkanFunctions = &functions;
    CHECK(vmaCreateAllocator(&allocator, &vma));

    for (Frame &frame : frames) {
        const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, 0, queue_info.queueFamilyIndex};
        CHECK(vkCreateCommandPool(device, &pool, nullptr, &frame.pool));
        const VkCommandBufferAllocateInfo cmd{
            VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, frame.pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
        CHECK(vkAllocateCommandBuffers(device, &cmd, &frame.cmd));
        const VkSemaphoreCreateInfo semaphore{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        CHECK(vkCreateSemaphore(device, &semaphore, nullptr, &frame.acquired));
        const VkFenceCreateInfo fence{VK_STRUCTURE_TYPE_FENCE_CREATE_INFO, nullptr, VK_FENCE_CREATE_SIGNALED_BIT};
        CHECK(vkCreateFence(device, &fence, nullptr, &frame.finished));
    }

    // Particles are linear, so the swapchain should encode them as sRGB.
    const auto formats = list<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, physical_device, surface);
    const auto srgb = std::find_if(formats.begin(), formats.end(), [](VkSurfaceFormatKHR each) {
        return each.format == VK_FORMAT_B8G8R8A8_SRGB || each.format == VK_FORMAT_R8G8B8A8_SRGB;
    });
    require(srgb != formats.end(), "The window has no sRGB format.");
    color_format = *srgb;
    create_pass();
}

void Renderer::create_pass() {
    const VkAttachmentReference references[] = {
        {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL}, {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL}};
    VkAttachmentDescription attachments[2]{};
    for (int index = 0; index < 2; index++) {
        attachments[index].format = index == 0 ? color_format.format : depth_format;
        attachments[index].samples = VK_SAMPLE_COUNT_1_BIT;
        attachments[index].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
        // The particles read the depth after the pass, so it is stored like the colour.
        attachments[index].storeOp = VK_ATTACHMENT_STORE_OP_STORE;
        attachments[index].finalLayout = references[index].layout;
    }
    VkSubpassDescription subpass{};
    subpass.colorAttachmentCount = 1;
    subpass.pColorAttachments = &references[0];
    subpass.pDepthStencilAttachment = &references[1];
    // The pass waits for the swapchain's image, and for the last frame's use of the depth buffer.
    const VkSubpassDependency after_last_frame{VK_SUBPASS_EXTERNAL, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
        VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_MEMORY_WRITE_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT, 0};
    const VkRenderPassCreateInfo info{
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 2, attachments, 1, &subpass, 1, &after_last_frame};
    CHECK(vkCreateRenderPass(device, &info, nullptr, &pass));
}

VkImageView Renderer::create_view(VkImage image, VkFormat format, VkImageAspectFlags aspect) {
    const VkImageViewCreateInfo info{
        VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, nullptr, 0, image, VK_IMAGE_VIEW_TYPE_2D, format, {}, {aspect, 0, 1, 0, 1}};
    VkImageView view;
    CHECK(vkCreateImageView(device, &info, nullptr, &view));
    return view;
}

void Renderer::create_swapchain() {
    destroy_swapchain();
    // A minimized window has no size.
    while (glfwGetFramebufferSize(window, &window_size[0], &window_size[1]), window_size[0] * window_size[1] == 0) {
        glfwWaitEvents();
    }
    VkSurfaceCapabilitiesKHR can;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical_device, surface, &can));
    extent = {std::clamp<uint32_t>(window_size[0], can.minImageExtent.width, can.maxImageExtent.width),
        std::clamp<uint32_t>(window_size[1], can.minImageExtent.height, can.maxImageExtent.height)};

    VkSwapchainCreateInfoKHR info{VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR};
    info.surface = surface;
    info.minImageCount = can.minImageCount;
    info.imageFormat = color_format.format;
    info.imageColorSpace = color_format.colorSpace;
    info.imageExtent = extent;
    info.imageArrayLayers = 1;
    info.imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
    info.preTransform = can.currentTransform;
    info.compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR;
    info.presentMode = VK_PRESENT_MODE_FIFO_KHR;
    CHECK(vkCreateSwapchainKHR(device, &info, nullptr, &swapchain));

    VkImageCreateInfo image{VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO};
    image.imageType = VK_IMAGE_TYPE_2D;
    image.format = depth_format;
    image.extent = {extent.width, extent.height, 1};
    image.mipLevels = image.arrayLayers = 1;
    image.samples = VK_SAMPLE_COUNT_1_BIT;
    image.usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
    VmaAllocationCreateInfo memory{};
    memory.usage = VMA_MEMORY_USAGE_AUTO;
    CHECK(vmaCreateImage(vma, &image, &memory, &depth, &depth_memory, nullptr));
    depth_view = create_view(depth, depth_format, VK_IMAGE_ASPECT_DEPTH_BIT);

    for (VkImage handle : list<VkImage>(vkGetSwapchainImagesKHR, device, swapchain)) {
        SwapchainImage made{handle, create_view(handle, color_format.format, VK_IMAGE_ASPECT_COLOR_BIT), {}, {}};
        const VkImageView views[] = {made.view, depth_view};
        const VkFramebufferCreateInfo framebuffer{
            VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass, 2, views, extent.width, extent.height, 1};
        CHECK(vkCreateFramebuffer(device, &framebuffer, nullptr, &made.framebuffer));
        const VkSemaphoreCreateInfo semaphore{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
        CHECK(vkCreateSemaphore(device, &semaphore, nullptr, &made.drawn));
        images.push_back(made);
    }
}

VkCommandBuffer Renderer::begin_frame() {
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    if (!swapchain || width != window_size[0] || height != window_size[1]) return nullptr;

    const Frame &frame = frames[frame_index];
    CHECK(vkWaitForFences(device, 1, &frame.finished, VK_TRUE, UINT64_MAX));
    const VkResult acquired = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, frame.acquired, VK_NULL_HANDLE, &image_index);
    if (acquired == VK_ERROR_OUT_OF_DATE_KHR) return nullptr;
    CHECK(acquired);
    CHECK(vkResetFences(device, 1, &frame.finished));
    CHECK(vkResetCommandPool(device, frame.pool, 0));
    const VkCommandBufferBeginInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(frame.cmd, &info));
    return frame.cmd;
}

void Renderer::draw_scene(VkCommandBuffer cmd) {
    VkClearValue clears[2];
    clears[0].color = {{0.0f, 0.0f, 0.02f, 1.0f}};
    clears[1].depthStencil = {1.0f, 0};
    const VkRenderPassBeginInfo info{
        VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass, images[image_index].framebuffer, {{0, 0}, extent}, 2, clears};
    vkCmdBeginRenderPass(cmd, &info, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(cmd);
}

void Renderer::end_frame(VkCommandBuffer cmd) {
    const Frame &frame = frames[frame_index];
    const SwapchainImage &image = images[image_index];
    const VkImageMemoryBarrier to_present{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT, 0,
        VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_QUEUE_FAMILY_IGNORED,
        VK_QUEUE_FAMILY_IGNORED, image.handle, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(
        cmd, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0, 0, nullptr, 0, nullptr, 1, &to_present);
    CHECK(vkEndCommandBuffer(cmd));

    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkSubmitInfo submit{VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 1, &frame.acquired, &stage, 1, &cmd, 1, &image.drawn};
    CHECK(vkQueueSubmit(queue, 1, &submit, frame.finished));
    const VkPresentInfoKHR present{VK_STRUCTURE_TYPE_PRESENT_INFO_KHR, nullptr, 1, &image.drawn, 1, &swapchain, &image_index, nullptr};
    const VkResult presented = vkQueuePresentKHR(queue, &present);
    if (presented != VK_ERROR_OUT_OF_DATE_KHR) CHECK(presented);
    frame_index = (frame_index + 1) % frames_in_flight;
}

void Renderer::destroy_swapchain() {
    CHECK(vkDeviceWaitIdle(device));
    for (const SwapchainImage &image : images) {
        vkDestroySemaphore(device, image.drawn, nullptr);
        vkDestroyFramebuffer(device, image.framebuffer, nullptr);
        vkDestroyImageView(device, image.view, nullptr);
    }
    images.clear();
    vkDestroyImageView(device, depth_view, nullptr);
    vmaDestroyImage(vma, depth, depth_memory);
    vkDestroySwapchainKHR(device, swapchain, nullptr);
}

Renderer::~Renderer() {
    destroy_swapchain();
    for (const Frame &frame : frames) {
        vkDestroyFence(device, frame.finished, nullptr);
        vkDestroySemaphore(device, frame.acquired, nullptr);
        vkDestroyCommandPool(device, frame.pool, nullptr);
    }
    vkDestroyRenderPass(device, pass, nullptr);
    vmaDestroyAllocator(vma);
    vkDestroyDevice(device, nullptr);
    vkDestroySurfaceKHR(instance, surface, nullptr);
    vkDestroyInstance(instance, nullptr);
    glfwTerminate();
}
