// The slots of a pool whose instances a view can see, with a bit for each.
layout(binding = BIND_VISIBLE_SLOTS, std430) readonly buffer VisibleSlots { uint visible[]; };

// `is_selected` is 1 if the bits are bound. Otherwise it is 0, and every slot counts as visible.
bool is_visible(const uint slot, const uint is_selected) {
    return (visible[slot / 32u * is_selected] >> slot % 32u & 1u) >= is_selected;
}
