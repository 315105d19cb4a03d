// The rows of a captured record, as the inputs of a geometry shader, or of a vertex shader that defines IN_VERTEX_STAGE.
// A pipeline keeps only those that it reads.
#ifdef IN_VERTEX_STAGE
#define ROWS uvec4
#define OWN(rows) rows
#else
#define ROWS uvec4[1]
#define OWN(rows) rows[0]
#endif

layout(location = 0) in ROWS position_age;
layout(location = 1) in ROWS velocity_id;
layout(location = 2) in ROWS owner_life_tint;
layout(location = 3) in ROWS state;
layout(location = 4) in ROWS own_data;
layout(location = 5) in ROWS birth_index;

Record fetched_record() {
    Record record = BLANK_RECORD;
    record.position_age = OWN(position_age);
    record.velocity_id = OWN(velocity_id);
    if (FETCHED_ROWS >= 3u) record.owner_life_tint = OWN(owner_life_tint);
    if (FETCHED_ROWS >= 4u) record.state = OWN(state);
    if (FETCHED_ROWS >= 6u) {
        record.own_data = OWN(own_data);
        record.birth_index = OWN(birth_index).x;
    }
    return record;
}
