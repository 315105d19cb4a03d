// Accelerations that depend on the place.
#include "fields.glsl"
#include "noise.glsl"

// The acceleration of an attractor or a vortex. `inward` is the way to its centre, in units of its radius.
vec3 central_force(const uint force, vec3 inward, const float strength, const float radius, const float inward_pull) {
    bool is_vortex = forces[force].type == FIELD_VORTEX;
    vec3 axis = forces[force].axis;
    inward -= only_if(is_vortex, axis * dot(inward, axis));
    // The pull is eased to zero at the centre, where it would otherwise flip from one slice to the next. That core is about
    // as wide as the force moves a particle in a slice, but at least a centimetre, and at most a hundredth of the radius.
    float core = min(max((abs(strength) + abs(inward_pull)) * (1.0 / float(SLICES_A_SECOND * SLICES_A_SECOND)), 0.01) * (1.0 / radius), 0.01);
    float squared = dot(inward, inward);
    vec3 pull = inward * (1.0 / (sqrt(squared + core * core) * (1.0 + squared)));
    return mix(strength * pull, strength * cross(pull, axis) + inward_pull * pull, bvec3(is_vortex));
}

// A spring toward the surface, damped so that it does not swing. It is solved backward in time, so any strength is stable.
vec3 pull_to_surface(const Grid grid, const vec3 place, const vec3 velocity, const float strength, const float radius, const float seconds) {
    Surface surface = surface_near(grid, point_in(grid, place));
    vec3 normal = rotate(grid.rotation, surface.normal);
    float height = min(surface.distance * grid.cell.x, 1e9);
    float stiffness = strength * inversesqrt(height * height + radius * radius);
    float stiff = max(stiffness, 0.0);
    float damping = 2.0 * sqrt(stiff);
    return normal * (-stiffness * height - damping * dot(velocity, normal)) / (1.0 + (damping + stiff * seconds) * seconds);
}

// The space of an ANCHOR_ constant, in that in which particles move.
Frame anchor_frame_at(const Particle particle, const uint anchor, const float remaining) {
    Frame world = select_frame(SAME_SPACE, Frame(vec3(0.0), up_rotation(), 1.0), anchor == ANCHOR_WORLD);
    if (IS_LOCAL(particle)) world = frame_into(instance_in_world_at(particle.slot, remaining), world);
    Frame instance = instance_frame_at(particle, remaining);
    if (USES(TARGET)) {
        if (anchor == ANCHOR_TARGET) world = Frame(target_at(particle, remaining), instance.rotation, instance.scale);
    }
    return select_frame(world, instance, anchor == ANCHOR_INSTANCE);
}

// How fast a place that is fixed to an anchor goes, in the space in which particles move.
vec3 anchor_velocity_at(const Particle particle, const uint anchor, const vec3 place, const float remaining) {
    vec2 times = clamp(remaining + vec2(0.5, -0.5) / float(SLICES_A_SECOND), 0.0, instances[particle.slot].seconds);
    vec3 way = point_out_of(anchor_frame_at(particle, anchor, times.y), place) - point_out_of(anchor_frame_at(particle, anchor, times.x), place);
    return way / max(times.x - times.y, 1e-6);
}

// The sum of the kind's forces in the middle of a slice, which starts `remaining` seconds before the end of the step.
// A flow that is followed acts as a wind does, and so adds to `drag`.
vec3 forces_at(const Particle particle, const float seconds, float remaining, inout float drag) {
    vec3 position = particle.position + particle.velocity * (0.5 * seconds);
    remaining -= 0.5 * seconds;
    Frame frame = instance_frame_at(particle, remaining);
    vec3 place = point_into(frame, position);
    vec3 sum = vec3(0.0);
    vec3 anchored_sum = vec3(0.0);
    FOR_EACH(force, kinds[particle.kind].forces) {
        vec4 values = DRAW_MOTION(forces[force].values, particle.id);
        float strength = values.x;
        float radius = max(values.y, 1e-6);
        uint field = forces[force].type;
        uint anchor = USES(WORLD_FORCES) ? forces[force].anchor : ANCHOR_INSTANCE;
        if (KIND_HAS(particle.kind, WORLD_FORCES)) {
            frame = anchor_frame_at(particle, anchor, remaining);
            place = point_into(frame, position);
        }

        vec3 inward = (forces[force].center - place) * (1.0 / radius);
        // The attractor and the vortex are the first two sorts of field.
        if (field <= FIELD_VORTEX) sum += central_force(force, inward, strength, radius, values.z);
        if (USES(TURBULENCE)) {
            if (field == FIELD_TURBULENCE) {
                vec3 drift = vec3(0.48, 0.8, 0.36) * (values.w * (instances[particle.slot].time - remaining));
                sum += strength * curl_noise(instances[particle.slot].noise_offset - inward - drift);
            }
        }
        if (USES(VECTOR_FIELDS)) {
            if (field == FIELD_VECTORS) {
                Grid grid = grids[forces[force].grid];
                vec4 flow = flow_at(grid, place);
                sum += flow.xyz * strength * mix(1.0, grid.rate, grid.rate > 0.0);
                drag += flow.w * grid.rate;
            }
        }
        if (USES(SURFACE_FORCE)) {
            if (field == FIELD_SURFACE) {
                vec3 relative = particle.velocity - anchor_velocity_at(particle, anchor, place, remaining);
                vec3 velocity = vector_into(frame, relative);
                sum += pull_to_surface(grids[distance_grid(forces[force].grid, anchor)], place, velocity, strength, radius, seconds);
            }
        }
        if (USES(WORLD_FORCES)) {
            anchored_sum += vector_out_of(frame, sum);
            sum = vec3(0.0);
        }
    }
    return USES(WORLD_FORCES) ? anchored_sum : vector_out_of(frame, sum);
}
