// The owners of the C++ header remove what they hold exactly once, in any order.
#include <ash_particles.hpp>

#include <type_traits>
#include <vector>

#include "support.h"

static_assert(!std::is_copy_constructible_v<ashp::Service> && !std::is_copy_assignable_v<ashp::Effect>);
static_assert(std::is_nothrow_move_constructible_v<ashp::Service> && std::is_nothrow_move_assignable_v<ashp::Instance>);
static_assert(std::is_convertible_v<ashp::Effect &, AshpEffect> && !std::is_convertible_v<ashp::Effect &&, AshpEffect>);
static_assert(!std::is_convertible_v<ashp::Effect &, AshpInstance>);

static bool exists(AshpService service, AshpInstance instance) {
    VkBool32 found;
    OK(ashp_has_instance(service, instance, &found));
    return found;
}

int main(int argc, char **argv) {
    int errors = 0;
    AshpConfig config = start(argc, argv);
    config.on_error = [](void *count, AshpResult, const char *) { ++*static_cast<int *>(count); };
    config.error_user_data = &errors;

    const ashp::Service refused(ashp::sized<AshpConfig>());
    EXPECT(!refused && refused.result() == ASHP_ERROR_INVALID);
    ashp::Service service;
    service = ashp::Service(config);
    const ashp::Effect missing = service.load(ashp::file("absent.toml"));
    EXPECT(service && !missing && missing.result() == ASHP_ERROR_NOT_FOUND && errors == 1);

    const char text[] = "version = 1\n[[kind]]";
    ashp::Effect effect = service.load(ashp::memory(text, sizeof text - 1));
    std::vector<ashp::Instance> instances;
    for (int index = 0; index < 9; index++) instances.push_back(service.spawn(effect, ashp::at(float(index), 0, 0)));
    const AshpInstance first = instances[0], second = instances[1], kept = instances[2].release();
    instances[0] = std::move(instances[1]);
    EXPECT(!exists(service, first) && instances[0].get().id == second.id && !instances[1]);
    instances.resize(1);
    EXPECT(exists(service, second) && exists(service, kept));
    OK(service.play(effect, ashp::at(0, 0, 0)));
    effect.reset();
    instances.clear();
    EXPECT(!effect && !exists(service, kept) && errors == 1);

    auto pass = ashp::sized<AshpPassDesc>();
    pass.render_pass = renderer.pass;
    auto image = ashp::sized<AshpImageDesc>();
    image.image = renderer.depth.handle;
    image.format = DEPTH_FORMAT;
    image.extent = {WIDTH, HEIGHT};
    // Each temporary owner removes its handle, so a second removal is refused.
    EXPECT(ashp_remove_target(service, [&] { return service.add_target(screen()).get(); }()) == ASHP_ERROR_STALE);
    EXPECT(ashp_remove_pass(service, [&] { return service.add_pass(pass).get(); }()) == ASHP_ERROR_STALE);
    EXPECT(ashp_remove_image(service, [&] { return service.add_image(image).get(); }()) == ASHP_ERROR_STALE);
    EXPECT(ashp_remove_view(service, [&] { return service.add_view("mirror").get(); }()) == ASHP_ERROR_STALE);
    EXPECT(errors == 5);

    // This one outlives the service, and the device too.
    static const ashp::Collider late = service.add_collider(ashp::sized<AshpColliderDesc>(), ashp::at(0, 0, 0));
    const AshpService handle = service;
    service.reset();
    EXPECT(late && ashp_destroy_service(handle) == ASHP_ERROR_STALE && errors == 5);
    renderer_destroy(&renderer);
}
