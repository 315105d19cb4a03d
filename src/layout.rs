//! Structs that the shaders declare too.

/// The arrays that share a buffer start on multiples of this many bytes, and are found by that count, which a float holds exactly.
pub const BLOCK_BYTES: u64 = 128;

/// Declares a plain struct, and a test that holds it against the struct or block of the same name in the
/// compiled shaders. A field whose name starts with `_` is padding.
macro_rules! shader_struct {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident {
        $($(#[$field_doc:meta])* $field_visibility:vis $field:ident: $type:ty,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        $visibility struct $name {
            $($(#[$field_doc])* $field_visibility $field: $type,)*
        }

        #[test]
        #[allow(non_snake_case, reason = "a macro cannot make up another name")]
        fn $name() {
            let fields = [$((stringify!($field), std::mem::offset_of!($name, $field), size_of::<$type>())),*];
            $crate::reflection::assert_struct(stringify!($name), &fields, size_of::<$name>());
        }
    };
}
pub(crate) use shader_struct;

/// The bytes that a field takes within its struct.
macro_rules! field {
    ($struct:ty, $field:ident) => {
        $crate::layout::span(std::mem::offset_of!($struct, $field), |whole: &$struct| &whole.$field)
    };
}
pub(crate) use field;

pub fn span<Whole, Field>(offset: usize, _: fn(&Whole) -> &Field) -> std::ops::Range<u64> {
    offset as u64..offset as u64 + bytes::<Field>()
}

/// The size of a type, as Vulkan counts sizes.
pub const fn bytes<T>() -> u64 {
    size_of::<T>() as u64
}
