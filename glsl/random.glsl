// Random numbers as hashes, so that both paths and every run draw the same. `src/hash.rs` is the twin.
#ifndef RANDOM_GLSL
#define RANDOM_GLSL

uint scramble(uint word) {
    word = (word ^ (word >> 16)) * 0x7feb352du;
    word = (word ^ (word >> 15)) * 0x846ca68bu;
    return word ^ (word >> 16);
}

uint derive(const uint key, const uint number) {
    return scramble(key ^ scramble(number + 0x9e3779b9u));
}

float unit(const uint key) {
    return float(key >> 8) / 16777216.0;
}

vec2 unit_pair(const uint id, const uint salt) {
    return vec2(unit(derive(id, salt)), unit(derive(id, salt + 1u)));
}

// Salts for the draws that have no row of their own in the effect's table.
const uint SALT_SHAPE = 100u;
const uint SALT_BIRTHPLACE = 104u;
const uint SALT_DIRECTION = 110u;
const uint SALT_SPREAD = 112u;
const uint SALT_SPRITE = 120u;
const uint SALT_FLICKER = 121u;
const uint SALT_PALETTE = 122u;
const uint SALT_MIRROR = 123u;
const uint SALT_MESH = 125u;
const uint SALT_DISTORTION = 126u;
const uint SALT_ORIENTATION = 130u;
const uint SALT_TUMBLE = 135u;
const uint SALT_FORCES = 200u;
const uint SALT_COLLIDERS = 300u;
const uint SALT_CHILDREN = 400u;
// Those from 1000 on are for `particle_random` in `custom/before.glsl`.

#endif
