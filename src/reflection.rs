//! Reads the compiled shaders, for the tests that hold Rust's side of each layout against them.
#![allow(clippy::unwrap_used, reason = "it is test code")]

use std::collections::HashMap;
use std::sync::LazyLock;

use rspirv::dr::{Instruction, Module, Operand};
use rspirv::spirv::{Decoration, Op, Word};

struct Shader {
    file: String,
    module: Module,
    names: HashMap<Word, String>,
}

static SHADERS: LazyLock<Vec<Shader>> = LazyLock::new(|| {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/spirv")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path()).filter(|path| path.extension().unwrap() == "spv");
    let read = |path: std::path::PathBuf| {
        let module = rspirv::dr::load_bytes(std::fs::read(&path).unwrap()).unwrap();
        let names = module.debug_names.iter().filter_map(|name| match &name.operands[..] {
            [Operand::IdRef(id), Operand::LiteralString(name)] => Some((*id, name.clone())),
            _ => None,
        });
        Shader { file: path.display().to_string(), names: names.collect(), module }
    };
    paths.map(read).collect()
});

impl Shader {
    fn global(&self, id: Word) -> &Instruction {
        self.module.types_global_values.iter().find(|global| global.result_id == Some(id)).unwrap()
    }

    /// The number with which a type or variable, or one of its members, is decorated.
    fn decoration(&self, target: &[Operand], decoration: Decoration) -> Option<usize> {
        self.module.annotations.iter().find_map(|note| match note.operands.strip_prefix(target)? {
            &[Operand::Decoration(found), Operand::LiteralBit32(number)] if found == decoration => {
                Some(number as usize)
            }
            _ => None,
        })
    }

    /// Each member's name, offset and size; `None` for a struct that is in no buffer. An endless array at the
    /// end is left out.
    fn members(&self, id: Word) -> Option<Vec<(&str, usize, usize)>> {
        let types = self.global(id).operands.iter().map(Operand::unwrap_id_ref);
        let member = |(index, type_id)| {
            let target = [Operand::IdRef(id), Operand::LiteralBit32(index)];
            let offset = self.decoration(&target, Decoration::Offset)?;
            let name = self.module.debug_names.iter().find_map(|name| name.operands.strip_prefix(&target))?;
            Some((name[0].unwrap_literal_string(), offset, self.size(type_id)))
        };
        let is_sized =
            |&(_, type_id): &(u32, Word)| self.global(type_id).class.opcode != Op::TypeRuntimeArray;
        (0..).zip(types).filter(is_sized).map(member).collect()
    }

    fn size(&self, id: Word) -> usize {
        let global = self.global(id);
        match (global.class.opcode, &global.operands[..]) {
            (Op::TypeVector | Op::TypeMatrix, &[Operand::IdRef(part), Operand::LiteralBit32(count)]) => {
                self.size(part) * count as usize
            }
            (Op::TypeArray, &[_, Operand::IdRef(length)]) => {
                self.stride(id).unwrap() * self.global(length).operands[0].unwrap_literal_bit32() as usize
            }
            (Op::TypeStruct, _) => {
                self.members(id).unwrap().last().map_or(0, |(_, offset, size)| offset + size)
            }
            _ => 4,
        }
    }

    fn stride(&self, array: Word) -> Option<usize> {
        self.decoration(&[Operand::IdRef(array)], Decoration::ArrayStride)
    }

    /// The strides of all arrays of a type.
    fn strides(&self, element: Word) -> impl Iterator<Item = usize> {
        let globals = self.module.types_global_values.iter();
        let arrays = globals.filter(move |global| global.operands.first() == Some(&Operand::IdRef(element)));
        arrays.filter_map(|array| self.stride(array.result_id?))
    }
}

/// `fields` has each one's name, offset and size.
pub fn assert_struct(name: &str, fields: &[(&str, usize, usize)], size: usize) {
    let fields: Vec<_> = fields.iter().copied().filter(|(field, ..)| !field.starts_with('_')).collect();
    let mut is_found = false;
    for shader in SHADERS.iter() {
        for (&id, _) in shader.names.iter().filter(|(_, found)| *found == name) {
            let Some(members) = shader.members(id) else { continue };
            assert_eq!(members, fields, "{name} in {}", shader.file);
            assert!(
                shader.strides(id).all(|stride| stride == size),
                "the stride of {name} in {}",
                shader.file
            );
            is_found = true;
        }
    }
    assert!(is_found, "no shader has a {name} in a buffer");
}

/// Every binding of every shader must be in `expected`, by its name in capitals, and none may be missing.
pub fn assert_bindings(expected: &[(&str, usize)]) {
    let mut unused: HashMap<_, _> = expected.iter().copied().collect();
    for shader in SHADERS.iter() {
        for variable in shader.module.types_global_values.iter().filter_map(|global| global.result_id) {
            let Some(number) = shader.decoration(&[Operand::IdRef(variable)], Decoration::Binding) else {
                continue;
            };
            let pointer = shader.global(shader.global(variable).result_type.unwrap());
            // A buffer goes by its block's name, and an image by its variable's.
            let name = shader
                .names
                .get(&pointer.operands[1].unwrap_id_ref())
                .unwrap_or_else(|| &shader.names[&variable]);
            // A buffer that is read as several types has a block for each, with a name like `TableOfKind`.
            let name = name.split("Of").next().unwrap();
            let letters = |name: &str| name.replace('_', "").to_uppercase();
            let found = expected.iter().find(|(constant, _)| letters(constant) == letters(name));
            assert_eq!(found.map(|binding| binding.1), Some(number), "{name} in {}", shader.file);
            unused.remove(found.unwrap().0);
        }
    }
    assert!(unused.is_empty(), "no shader has {unused:?}");
}
