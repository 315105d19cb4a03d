/* Has ash-particles take its device memory from your Vulkan Memory Allocator (VMA), version 3 or later. It works in C and C++.
 *
 *     AshpAllocator allocator = ashp_vma_allocator(vma);
 *     config.allocator = &allocator;
 *
 * The VmaAllocator must outlive the service. The library's allocations have names, which show in VMA's statistics.
 */
#ifndef ASH_PARTICLES_VMA_H
#define ASH_PARTICLES_VMA_H

#include <string.h>

#include "ash_particles.h"

#ifndef AMD_VULKAN_MEMORY_ALLOCATOR_H
#include <vk_mem_alloc.h>
#endif

static inline VkResult ashp_vma_allocate(void *user_data, const AshpAllocationRequest *request, AshpAllocation *allocation) {
    VmaAllocator vma = (VmaAllocator)user_data;
    VmaAllocationCreateInfo wanted;
    VmaAllocation found;
    VmaAllocationInfo info;
    VkResult result;

    memset(&wanted, 0, sizeof wanted);
    wanted.preferredFlags = request->location == ASHP_MEMORY_READBACK ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT
                                                                      : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
    if (request->location != ASHP_MEMORY_DEVICE) {
        wanted.flags = VMA_ALLOCATION_CREATE_MAPPED_BIT;
        wanted.requiredFlags = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    }
    /* Given the resource, VMA asks the driver itself whether it should have a dedicated allocation. */
    result = request->buffer ? vmaAllocateMemoryForBuffer(vma, request->buffer, &wanted, &found, &info)
                             : vmaAllocateMemoryForImage(vma, request->image, &wanted, &found, &info);
    if (result == VK_SUCCESS) {
        vmaSetAllocationName(vma, found, request->name);
        allocation->memory = info.deviceMemory;
        allocation->offset = info.offset;
        allocation->mapped = info.pMappedData;
        allocation->user_data = found;
    }
    return result;
}

static inline void ashp_vma_release(void *user_data, const AshpAllocation *allocation) {
    vmaFreeMemory((VmaAllocator)user_data, (VmaAllocation)allocation->user_data);
}

/* The callbacks for AshpConfig's `allocator`. */
static inline AshpAllocator ashp_vma_allocator(VmaAllocator vma) {
    AshpAllocator allocator;
    memset(&allocator, 0, sizeof allocator);
    allocator.struct_size = sizeof allocator;
    allocator.allocate = ashp_vma_allocate;
    allocator.release = ashp_vma_release;
    allocator.user_data = vma;
    return allocator;
}

#endif
