// What the CPU tells of a ribbon that an instance lays itself.

// How far an instance's own ribbon has come: the strand that is being born or −1, the next order, and `RibbonPoint.travelled`.
vec4 band_of(const Particle particle) {
    return instance_rows[instances[particle.slot].ribbon_row + particle.kind_number];
}
