// The particles of a list that have the same mesh and the same winding. They are drawn as the instances of one draw.
struct Batch {
    // The arguments of that draw.
    uint index_count;
    uint instance_count;
    uint first_index;
    uint first_vertex;
    uint first_instance;
    // The first word of its entries' sort keys. That is twice the mesh's block, and 1 more for those that are inside out.
    uint key;
    // Where its first entry's handle is among the words of the order. A device need not allow a first instance in an indirect draw.
    uint first_handle;
    // A long batch is drawn in parts, each with its own `Batch`. The low 16 bits number this part, and the high 16 count the parts.
    uint part;
};
