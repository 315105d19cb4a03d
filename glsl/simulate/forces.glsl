// Accelerations that depend on the place.
#extension GL_EXT_control_flow_attributes : require
#include "fields.glsl"

// The curl of a smooth random vector field. It has no divergence, so particles neither bunch nor thin out.
// Each corner gives the field a value and a whirl. With values alone it would be still at every corner.
vec3 curl_noise(const vec3 point) {
    vec3 cell = floor(point);
    vec3 within = point - cell;
    vec3 weight = within * within * (3.0 - 2.0 * within);
    vec3 slope = 6.0 * within * (1.0 - within);
    vec3 curl = vec3(0.0);
    // Not every driver unrolls it unasked.
    [[unroll]] for (uint index = 0u; index < 8u; index++) {
        uvec3 side = uvec3(index, index >> 1, index >> 2) & 1u;
        uvec3 corner = uvec3(ivec3(cell)) + side;
        uint key = scramble(corner.x * 0x8da6b343u + corner.y * 0xd8163841u + corner.z * 0xcb1ab31fu);
        vec3 potential = vec3(uvec3(key, key >> 10, key >> 20) & 1023u) * (1.0 / 511.5) - 1.0;
        vec3 share = mix(1.0 - weight, weight, vec3(side));
        vec3 whirl = potential.yzx;
        potential += 0.5 * cross(whirl, within - vec3(side));
        curl += cross(slope * (2.0 * vec3(side) - 1.0) * share.yzx * share.zxy, potential) + whirl * (share.x * share.y * share.z);
    }
    return curl;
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
    if (IS_LOCAL(particle)) world = frame_into(instance_in_world_at(particle.slot, share_left(particle.slot, remaining)), world);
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
    float time = instances[particle.slot].time - remaining;
    vec3 place = point_into(frame, position);
    vec3 sum = vec3(0.0);
    vec3 anchored_sum = vec3(0.0);
    FOR_EACH(force, kinds[particle.kind].forces) {
        float strength = draw(forces[force].strength, particle.id);
        float radius = max(draw(forces[force].radius, particle.id), 1e-6);
        uint field = forces[force].type;
        vec3 axis = forces[force].axis;
        uint anchor = USES(WORLD_FORCES) ? forces[force].anchor : ANCHOR_INSTANCE;
        if (KIND_HAS(particle.kind, WORLD_FORCES)) {
            frame = anchor_frame_at(particle, anchor, remaining);
            place = point_into(frame, position);
        }

        vec3 inward = (forces[force].center - place) / radius;
        inward -= only_if(field == FIELD_VORTEX, axis * dot(inward, axis));
        // The pull is eased to zero at the centre, where it would otherwise flip from one slice to the next. That core is about
        // as wide as the force moves a particle in a slice, but at least a centimetre, and at most a hundredth of the radius.
        float inward_pull = draw(forces[force].pull, particle.id);
        float core = min(max((abs(strength) + abs(inward_pull)) / float(SLICES_A_SECOND * SLICES_A_SECOND), 0.01) / radius, 0.01);
        float squared = dot(inward, inward);
        vec3 pull = inward * inversesqrt(squared + core * core) / (1.0 + squared);

        vec3 whirl = strength * cross(pull, axis) + inward_pull * pull;
        sum += only_if(field == FIELD_ATTRACTOR, strength * pull) + only_if(field == FIELD_VORTEX, whirl);
        if (USES(TURBULENCE)) {
            vec3 drift = vec3(0.48, 0.8, 0.36) * forces[force].speed * time;
            if (field == FIELD_TURBULENCE) sum += strength * curl_noise(instances[particle.slot].noise_offset - inward - drift);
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
