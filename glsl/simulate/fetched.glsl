// The rows of a captured record, as `record.vert` hands them to a geometry shader. A pipeline keeps only those that it reads.
layout(location = 0) in uvec4 position_age[];
layout(location = 1) in uvec4 velocity_id[];
layout(location = 2) in uvec4 owner_life_tint[];
layout(location = 3) in uvec4 state[];
layout(location = 4) in uvec4 own_data[];
layout(location = 5) in uvec4 birth_index[];

Record fetched_record() {
    Record record = BLANK_RECORD;
    record.position_age = position_age[0];
    record.velocity_id = velocity_id[0];
    if (FETCHED_ROWS >= 3u) record.owner_life_tint = owner_life_tint[0];
    if (FETCHED_ROWS >= 4u) record.state = state[0];
    if (FETCHED_ROWS >= 6u) {
        record.own_data = own_data[0];
        record.birth_index = birth_index[0].x;
    }
    return record;
}
