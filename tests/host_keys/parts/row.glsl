vec3 place_in_row(uint index) {
    return vec3(float(index) - 1.5, 0.25 * parameters.lift, 0.0);
}
