// A thin C++17 layer over ash_particles.h, which has the contract of each function. It throws nothing and allocates nothing.
//
// It adds owners, which remove what they hold when they go out of scope, and makers for the structs that are needed most. An
// owner converts to its C handle, so every C function takes it:
//
//     ashp::Service particles(config);
//     ashp::Effect fire = particles.load(ashp::shipped("fire"));
//     ashp::Instance torch = particles.spawn(fire, ashp::at(0, 1, 0));
//     ashp_set_rate(particles, torch, 2.0f);
//
// An owner that could not be made is false, and has the cause in its result(). Owners can be destroyed in any order.
#ifndef ASH_PARTICLES_HPP
#define ASH_PARTICLES_HPP

#include <cstring>
#include <utility>

#include "ash_particles.h"

namespace ashp {

// A struct of the C interface with its size set, and with every other field at its default.
template <class Struct> Struct sized() noexcept {
    Struct value;
    std::memset(&value, 0, sizeof value);
    value.struct_size = sizeof value;
    return value;
}

// A transform that is neither turned nor scaled.
inline AshpTransform at(float x, float y, float z) noexcept {
    AshpTransform transform = sized<AshpTransform>();
    transform.position[0] = x;
    transform.position[1] = y;
    transform.position[2] = z;
    return transform;
}

// A transform from 16 floats, such as glm::value_ptr gives.
inline AshpTransform from_matrix(const float matrix[16]) noexcept {
    AshpTransform transform = sized<AshpTransform>();
    std::memcpy(transform.matrix, matrix, sizeof transform.matrix);
    return transform;
}

// A camera that fills its target, from two matrices of 16 floats.
inline AshpCamera camera(const float view[16], const float projection[16]) noexcept {
    AshpCamera camera = sized<AshpCamera>();
    std::memcpy(camera.view, view, sizeof camera.view);
    std::memcpy(camera.projection, projection, sizeof camera.projection);
    return camera;
}

// An effect that is built into the library. This source and the next two point to their arguments, and do not copy them.
inline AshpEffectSource shipped(const char *name) noexcept {
    AshpEffectSource source = sized<AshpEffectSource>();
    source.shipped = name;
    return source;
}

// An effect file.
inline AshpEffectSource file(const char *path) noexcept {
    AshpEffectSource source = sized<AshpEffectSource>();
    source.path = path;
    return source;
}

// The bytes of an effect file.
inline AshpEffectSource memory(const void *data, size_t size) noexcept {
    AshpEffectSource source = sized<AshpEffectSource>();
    source.data = data;
    source.data_size = size;
    return source;
}

namespace detail {

inline void remove(AshpService, AshpService service) noexcept { ashp_destroy_service(service); }
inline void remove(AshpService service, AshpEffect effect) noexcept { ashp_unload_effect(service, effect); }
inline void remove(AshpService service, AshpTarget target) noexcept { ashp_remove_target(service, target); }
inline void remove(AshpService service, AshpPass pass) noexcept { ashp_remove_pass(service, pass); }
inline void remove(AshpService service, AshpView view) noexcept { ashp_remove_view(service, view); }
inline void remove(AshpService service, AshpImage image) noexcept { ashp_remove_image(service, image); }
inline void remove(AshpService service, AshpCollider collider) noexcept { ashp_remove_collider(service, collider); }

// An instance may have gone with its effect, or have removed itself. That should not reach the host's `on_error`.
inline void remove(AshpService service, AshpInstance instance) noexcept {
    VkBool32 exists = VK_FALSE;
    ashp_has_instance(service, instance, &exists);
    if (exists) ashp_remove_instance(service, instance);
}

} // namespace detail

// Owns one handle. It can be moved but not copied.
template <class Handle> class [[nodiscard]] Owner {
public:
    Owner() noexcept = default;

    // Takes over a handle from the C interface.
    Owner(AshpService service, Handle handle, AshpResult result = ASHP_OK) noexcept
        : service_(service), handle_(handle), result_(result) {}

    Owner(Owner &&other) noexcept : service_(other.service_), handle_(other.release()), result_(other.result_) {}

    Owner &operator=(Owner &&other) noexcept {
        if (this != &other) {
            reset();
            service_ = other.service_;
            handle_ = other.release();
            result_ = other.result_;
        }
        return *this;
    }

    ~Owner() { reset(); }

    // Removes what it holds, and leaves it empty.
    void reset() noexcept {
        if (*this) detail::remove(service_, release());
    }

    // Gives the handle up without removing it.
    Handle release() noexcept { return std::exchange(handle_, Handle{}); }

    Handle get() const noexcept { return handle_; }
    operator Handle() const & noexcept { return handle_; }
    // A temporary owner would remove the handle as soon as it had given it.
    operator Handle() const && = delete;
    explicit operator bool() const noexcept { return handle_.id != 0; }

    // The result of the call that made it.
    AshpResult result() const noexcept { return result_; }

private:
    AshpService service_{};
    Handle handle_{};
    AshpResult result_ = ASHP_OK;
};

using Effect = Owner<AshpEffect>;
using Instance = Owner<AshpInstance>;
using Target = Owner<AshpTarget>;
using Pass = Owner<AshpPass>;
using View = Owner<AshpView>;
using Image = Owner<AshpImage>;
using Collider = Owner<AshpCollider>;

// Owns a service. Destroy or reset it once the device is idle, and before you destroy the device or your allocator.
class Service : public Owner<AshpService> {
public:
    Service() noexcept = default;
    explicit Service(const AshpConfig &config) noexcept : Owner(create(config)) {}

    Effect load(const AshpEffectSource &source) const noexcept { return make<AshpEffect>(ashp_load_effect, &source); }
    Target add_target(const AshpTargetDesc &desc) const noexcept { return make<AshpTarget>(ashp_add_target, &desc); }
    Pass add_pass(const AshpPassDesc &desc) const noexcept { return make<AshpPass>(ashp_add_pass, &desc); }
    View add_view(const char *name) const noexcept { return make<AshpView>(ashp_add_view, name); }
    Image add_image(const AshpImageDesc &desc) const noexcept { return make<AshpImage>(ashp_add_image, &desc); }

    Collider add_collider(const AshpColliderDesc &desc, const AshpTransform &transform) const noexcept {
        return make<AshpCollider>(ashp_add_collider, &desc, &transform);
    }

    Instance spawn(AshpEffect effect, const AshpTransform &transform) const noexcept {
        return make<AshpInstance>(ashp_spawn, effect, &transform);
    }

    // Starts an instance that removes itself, and so needs no owner.
    AshpResult play(AshpEffect effect, const AshpTransform &transform) const noexcept {
        return ashp_play(get(), effect, &transform, nullptr);
    }

    AshpResult set_transform(AshpInstance instance, const AshpTransform &transform) const noexcept {
        return ashp_set_transform(get(), instance, &transform);
    }

    AshpResult simulate(VkCommandBuffer cmd, float seconds) const noexcept { return ashp_simulate(get(), cmd, seconds); }

    AshpResult render(VkCommandBuffer cmd, const AshpCamera &camera, AshpTarget target) const noexcept {
        return ashp_render(get(), cmd, &camera, target);
    }

private:
    static Owner create(const AshpConfig &config) noexcept {
        AshpService service{};
        const AshpResult result = ashp_create_service(&config, &service);
        return {service, service, result};
    }

    template <class Handle, class Function, class... Arguments>
    Owner<Handle> make(Function function, Arguments... arguments) const noexcept {
        Handle handle{};
        const AshpResult result = function(get(), arguments..., &handle);
        return {get(), handle, result};
    }
};

} // namespace ashp

#endif
