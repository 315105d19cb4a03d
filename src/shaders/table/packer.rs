//! Lays values out as the members of GLSL structs, and structs as the entries of arrays that all share one buffer.

use glam::{Quat, UVec2, UVec4, Vec2, Vec3, Vec4};

/// No entry of a list is longer than this many words, and a [`Block`] starts on a multiple of it.
pub const BLOCK_ALIGNMENT: usize = 64;

/// A value that can be a member of a struct.
pub trait Member: Copy {
    const GLSL: &str;
    /// In words.
    const ALIGNMENT: usize;

    fn write(self, words: &mut Vec<u32>);
}

macro_rules! members {
    ($($type:ty: $glsl:literal, $alignment:literal;)*) => {$(
        impl Member for $type {
            const GLSL: &str = $glsl;
            const ALIGNMENT: usize = $alignment;

            fn write(self, words: &mut Vec<u32>) {
                words.extend_from_slice(bytemuck::cast_slice(&[self]));
            }
        }
    )*};
}

members! {
    u32: "uint", 1;
    f32: "float", 1;
    Vec2: "vec2", 2;
    UVec2: "uvec2", 2;
    Vec3: "vec3", 4;
    glam::IVec3: "ivec3", 4;
    Vec4: "vec4", 4;
    UVec4: "uvec4", 4;
    Quat: "vec4", 4;
}

impl Member for bool {
    const GLSL: &str = "bool";
    const ALIGNMENT: usize = 1;

    fn write(self, words: &mut Vec<u32>) {
        words.push(self.into());
    }
}

/// Names a GLSL struct.
#[derive(Clone, Copy)]
#[cfg_attr(not(test), expect(dead_code, reason = "only the generator of GLSL reads the names"))]
pub struct Struct<'a> {
    pub name: &'a str,
    /// The array by which shaders find those of its sort, unless it is only ever a member of other structs.
    pub array: Option<&'a str>,
}

/// Is told the name of all that is packed. Only the generator of GLSL listens.
#[allow(unused_variables, reason = "the names explain the arguments")]
pub trait Listener {
    fn member(&mut self, glsl_type: &str, name: [&str; 2], meaning: &str) {}
    fn padding(&mut self, words: usize) {}
    fn begin_struct(&mut self) {}
    fn end_struct(&mut self, name: Struct) {}
}

impl Listener for () {}

/// Packed entries that can be put anywhere in a table, since it knows which of its words point to others.
#[derive(Default)]
pub struct Block {
    words: Vec<u32>,
    pointers: Vec<Pointer>,
}

/// A word that holds the index of an entry.
#[derive(Clone, Copy)]
struct Pointer {
    at: u32,
    /// The words in each entry of the array that it indexes.
    stride: u32,
}

/// Some neighbouring entries of one array.
#[derive(Clone, Copy)]
pub struct Span {
    first: u32,
    end: u32,
    stride: u32,
}

impl Block {
    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn words(&self) -> &[u32] {
        &self.words
    }

    /// The place and the new value of each word that changes, if it is put `start` words into a table. That must be a multiple of
    /// [`BLOCK_ALIGNMENT`].
    pub fn changes_at(&self, start: usize) -> impl Iterator<Item = (usize, u32)> {
        let moved = move |&Pointer { at, stride }: &Pointer| {
            (at as usize, self.words[at as usize] + start as u32 / stride)
        };
        self.pointers.iter().map(moved)
    }

    fn append(&mut self, other: Self) {
        let start = self.words.len() as u32;
        self.words.extend(other.words);
        self.pointers
            .extend(other.pointers.into_iter().map(|pointer| Pointer { at: start + pointer.at, ..pointer }));
    }

    /// Pads it to a multiple of so many words.
    pub fn padded(mut self, multiple: usize) -> Self {
        self.words.resize(self.words.len().next_multiple_of(multiple), 0);
        self
    }
}

/// Packs one struct.
pub struct Packer<'a> {
    own: Block,
    /// The entries that its members point to. They end up after the top-level structs.
    lists: &'a mut Block,
    listener: &'a mut dyn Listener,
}

impl Packer<'_> {
    /// Packs some top-level structs, followed by all that they point to. Returns that, and the words in each of the structs.
    pub fn pack<T>(
        listener: &mut dyn Listener,
        name: Struct,
        items: impl IntoIterator<Item = T>,
        mut pack: impl FnMut(&mut Packer, T),
    ) -> (Block, usize) {
        let (mut block, mut lists, mut stride) = (Block::default(), Block::default(), BLOCK_ALIGNMENT);
        for item in items {
            let mut packer = Packer { own: Block::default(), lists: &mut lists, listener };
            packer.whole_struct(
                name,
                |length| length.next_multiple_of(BLOCK_ALIGNMENT),
                |packer| pack(packer, item),
            );
            stride = packer.own.len();
            block.append(packer.own);
        }
        let lists_start = block.len() as u32;
        block.append(lists);
        let Block { words, pointers } = &mut block;
        pointers.iter().for_each(|pointer| words[pointer.at as usize] += lists_start / pointer.stride);
        (block.padded(BLOCK_ALIGNMENT), stride)
    }

    pub fn member<T: Member>(&mut self, name: &str, meaning: &str, value: T) {
        self.prefixed_member(["", name], meaning, value);
    }

    /// Adds a member whose name is two parts joined.
    pub fn prefixed_member<T: Member>(&mut self, name: [&str; 2], meaning: &str, value: T) {
        self.pad_to(self.own.len().next_multiple_of(T::ALIGNMENT));
        self.listener.member(T::GLSL, name, meaning);
        value.write(&mut self.own.words);
    }

    /// Adds a member that is an array of words.
    pub fn words<const N: usize>(&mut self, name: &str, meaning: &str, words: [u32; N]) {
        self.listener.member("uint", [name, "[FEATURE_WORDS]"], meaning);
        self.own.words.extend(words);
    }

    /// Adds a member that is a struct. It starts and ends on a multiple of four words, which suits any members.
    pub fn nested(&mut self, name: &str, meaning: &str, type_name: &str, pack: impl FnOnce(&mut Self)) {
        self.pad_to(self.own.len().next_multiple_of(4));
        self.whole_struct(Struct { name: type_name, array: None }, |length| length.next_multiple_of(4), pack);
        self.listener.member(type_name, ["", name], meaning);
    }

    /// Adds entries to one of the table's arrays. Each is padded to a power of two, so that all arrays can share the buffer.
    pub fn entries<T>(
        &mut self,
        [name, array]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        mut pack: impl FnMut(&mut Packer, T),
    ) -> Span {
        let (mut all, mut stride) = (Block::default(), BLOCK_ALIGNMENT);
        for item in items {
            let mut packer = Packer { own: Block::default(), lists: self.lists, listener: self.listener };
            packer.whole_struct(Struct { name, array: Some(array) }, usize::next_power_of_two, |packer| {
                pack(packer, item)
            });
            stride = packer.own.len();
            all.append(packer.own);
        }
        debug_assert!(stride <= BLOCK_ALIGNMENT, "{name} is too long for a list");
        // An empty span points to the start of the lists, which can be read whatever is there.
        if all.words.is_empty() {
            return Span { first: 0, end: 0, stride: stride as u32 };
        }
        let first = self.lists.len().div_ceil(stride);
        self.lists.words.resize(first * stride, 0);
        self.lists.append(all);
        Span { first: first as u32, end: (self.lists.len() / stride) as u32, stride: stride as u32 }
    }

    /// Adds a member that holds the index of a span's first entry.
    pub fn pointer(&mut self, name: &str, meaning: &str, span: Span) {
        self.listener.member("uint", ["", name], meaning);
        self.point_to(span.first, span.stride);
    }

    /// Adds a member that holds both ends of a span, as `Entries`.
    pub fn list(&mut self, name: &str, meaning: &str, span: Span) {
        self.listener.member("Entries", ["", name], meaning);
        self.point_to(span.first, span.stride);
        self.point_to(span.end, span.stride);
    }

    fn point_to(&mut self, index: u32, stride: u32) {
        self.own.pointers.push(Pointer { at: self.own.len() as u32, stride });
        self.own.words.push(index);
    }

    fn whole_struct(
        &mut self,
        name: Struct,
        padded: impl FnOnce(usize) -> usize,
        pack: impl FnOnce(&mut Self),
    ) {
        self.listener.begin_struct();
        pack(self);
        self.pad_to(padded(self.own.len()));
        self.listener.end_struct(name);
    }

    fn pad_to(&mut self, length: usize) {
        self.listener.padding(length - self.own.len());
        self.own.words.resize(length, 0);
    }
}
