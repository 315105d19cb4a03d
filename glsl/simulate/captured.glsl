// The rows of a record, as the outputs of a stage. Define PARTICLE_ROW(row) as the start of each one's declaration.
//
// Two rows are enough for a pool in which every third row is as good as zero: the buffers start zeroed, and a capture leaves the
// gaps in its stride as they are.
PARTICLE_ROW(0) row_0;
PARTICLE_ROW(1) row_1;
PARTICLE_ROW(2) row_2;
PARTICLE_ROW(3) row_3;
PARTICLE_ROW(4) row_4;
PARTICLE_ROW(5) row_5;

// Writes the first `rows` of a record. This is a macro so that the specializer sees a constant, and removes the other outputs.
#define WRITE_ROWS(record, rows) \
    row_0 = record.position_age; \
    row_1 = record.velocity_id; \
    if (rows >= 3u) row_2 = record.owner_life_tint; \
    if (rows >= 4u) row_3 = record.state; \
    if (rows >= 6u) row_4 = record.own_data; \
    if (rows >= 6u) row_5 = uvec4(record.birth_index)
