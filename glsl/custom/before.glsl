// Comes before an effect's own code. All of it is public: see `docs/custom-glsl.md`.

struct Particle {
    vec3 position;
    vec3 velocity;
    float age;
    float life;
    vec4 tint;
    uint id;
    uint kind;
};

struct Emitter {
    vec3 position;
    mat3 axes;
    float scale;
    float time;
};

struct Look {
    vec4 color;
    vec2 size;
    float rotation;
};

struct Pixel {
    vec2 uv;
    vec4 color;
    float age;
    float progress;
    uint id;
    uint kind;
};

Emitter emitter;

// Not members of the structs above, which code may construct.
#define particle_turn hook_turn
#define particle_dissolve hook_dissolve
#define particle_along hook_along
#define particle_facing hook_facing

uint hook_scramble(uint word) {
    word = (word ^ (word >> 16)) * 0x7feb352du;
    word = (word ^ (word >> 15)) * 0x846ca68bu;
    return word ^ (word >> 16);
}

float particle_random(uint id, uint number) {
    return float(hook_scramble(id ^ hook_scramble(number + 0x9e377da1u)) >> 8) / 16777216.0;
}
