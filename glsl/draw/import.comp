#version 450
// Turns an image of the host's into the texels of a sheet, as `src/asset/image/sheet.rs` does with a file. The first job makes the
// finest mip level of each frame. The second makes up to LEVELS_IN_REDUCTION more from one that is there.
#include "../bindings.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_HOST_IMAGE) uniform sampler2D host_image;
// The frames follow each other, each with its levels from the finest on. A texel takes one word, or two if it has half floats.
layout(binding = BIND_TEXELS, std430) buffer Texels { uint words[]; };

layout(push_constant) uniform ImportPush {
    // The texels across and down a frame, and the frames across and down the image.
    uvec2 size;
    uvec2 grid;
    // How many texels a frame has in all its levels.
    uint frame_texels;
    // Which of a frame's texels this dispatch makes, and the level that it reduces.
    uint first;
    uint count;
    uint source_level;
    // An ALPHA_ constant.
    uint alpha;
    uint is_data;
    uint is_float;
    uint is_pixelated;
} push;

// The most places along each side of a texel at which the image is sampled, for one that is larger and lacks mips.
const float MOST_TAPS = 4.0;

uint start_of(const uint level) {
    uint finest = push.size.x * push.size.y;
    return (finest - (finest >> 2u * level)) / 3u * 4u;
}

void store(const uint index, const vec4 texel) {
    vec3 light = clamp(texel.rgb, 0.0, 1.0);
    vec3 encoded = mix(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 12.92 * light, lessThanEqual(light, vec3(0.0031308)));
    uvec2 halves = uvec2(packHalf2x16(texel.rg), packHalf2x16(texel.ba));
    uvec2 bits = mix(uvec2(packUnorm4x8(vec4(encoded, texel.a))), halves, bvec2(push.is_float));
    words[index << push.is_float] = bits.x;
    words[(index << push.is_float) + push.is_float] = bits.y;
}

vec4 load(const uint index) {
    uvec2 bits = uvec2(words[index << push.is_float], words[(index << push.is_float) + push.is_float]);
    vec4 bytes = unpackUnorm4x8(bits.x);
    vec3 light = mix(pow((bytes.rgb + 0.055) / 1.055, vec3(2.4)), bytes.rgb / 12.92, lessThanEqual(bytes.rgb, vec3(0.04045)));
    return mix(vec4(light, bytes.a), unpack_color(bits), bvec4(push.is_float));
}

// One of the image's pixels as the atlas holds it, which is premultiplied unless it is data.
vec4 pixel_at(const ivec2 pixel, const int level) {
    vec4 stored = texelFetch(host_image, pixel, level);
    // A NaN would spread to the neighbouring sprites through the filter, so it becomes 0. Its bits tell, whatever a compiler assumes.
    stored = clamp(mix(stored, vec4(0.0), greaterThan(floatBitsToUint(stored) & 0x7fffffffu, uvec4(0x7f800000u))), -6e4, 6e4);
    vec3 color = max(stored.rgb, 0.0);
    float opacity = clamp(stored.a, 0.0, 1.0);
    bool is_by_brightness = push.alpha == ALPHA_BRIGHTNESS;
    float cover = opacity * mix(1.0, min(max(color.r, max(color.g, color.b)), 1.0), is_by_brightness);
    vec4 data = vec4(stored.rgb, mix(stored.a, cover, is_by_brightness));
    return mix(vec4(color * mix(opacity, 1.0, push.alpha == ALPHA_PREMULTIPLIED), cover), data, bvec4(push.is_data));
}

// The pixels are blended here and not by a sampler, since they must be premultiplied first.
vec4 copied(const uint frame, const uint place) {
    vec2 texels = vec2(push.size * push.grid);
    vec2 in_texel = vec2(textureSize(host_image, 0)) / texels;
    int level = min(int(log2(max(min(in_texel.x, in_texel.y), 1.0)) + 1e-3), textureQueryLevels(host_image) - 1);
    vec2 pixels = vec2(textureSize(host_image, level));
    vec2 cell = vec2(frame % push.grid.x, frame / push.grid.x);
    vec2 first = min(round(cell * pixels / vec2(push.grid)), pixels - 1.0);
    vec2 last = clamp(round((cell + 1.0) * pixels / vec2(push.grid)) - 1.0, first, pixels - 1.0);
    in_texel = (last - first + 1.0) / vec2(push.size);
    uvec2 taps = uvec2(clamp(ceil(in_texel - 1e-3), 1.0, MOST_TAPS));

    vec4 sum = vec4(0.0);
    for (uint each = 0u; each < 4u * taps.x * taps.y; each++) {
        vec2 within = (vec2(each / 4u % taps.x, each / 4u / taps.x) + 0.5) / vec2(taps);
        vec2 at = first + (vec2(place % push.size.x, place / push.size.x) + within) * in_texel - 0.5;
        at = mix(at, floor(at + 0.5), bvec2(push.is_pixelated));
        vec2 side = vec2(each & 1u, each >> 1 & 1u);
        vec2 shares = mix(1.0 - fract(at), fract(at), side);
        sum += shares.x * shares.y * pixel_at(ivec2(clamp(floor(at) + side, first, last)), level);
    }
    return sum / float(taps.x * taps.y);
}

// `place` counts from the start of the frame.
vec4 reduced(const uint frame, uint place) {
    uint level = push.source_level + 1u;
    for (uint more = 1u; more < LEVELS_IN_REDUCTION; more++) {
        uvec2 size = push.size >> level;
        level += uint(place >= start_of(level) + size.x * size.y);
    }
    place -= start_of(level);
    uint side = 1u << level - push.source_level;
    uvec2 corner = side * uvec2(place % (push.size.x >> level), place / (push.size.x >> level));
    uint source = frame * push.frame_texels + start_of(push.source_level);
    vec4 sum = vec4(0.0);
    for (uint each = 0u; each < side * side; each++) {
        sum += load(source + (corner.y + each / side) * (push.size.x >> push.source_level) + corner.x + each % side);
    }
    return sum / float(side * side);
}

void main() {
    uint total = push.count * push.grid.x * push.grid.y;
    for (uint index = gl_GlobalInvocationID.x; index < total; index += gl_NumWorkGroups.x * GROUP_SIZE) {
        uint frame = index / push.count;
        uint place = push.first + index % push.count;
        store(frame * push.frame_texels + place, JOB == IMPORT_COPY ? copied(frame, place) : reduced(frame, place));
    }
}
