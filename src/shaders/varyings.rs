//! Trims the inputs and outputs of a pipeline's shaders, so that each stage passes on only what the next one reads.

use std::collections::HashSet;

use rspirv::spirv::{Decoration, Op, StorageClass, Word};

use super::module::{Instruction, Module};
use super::specialize::{IdSet, remove_unused};

/// A location, and the first component within it.
type Slot = (Word, Word);

/// Where `glsl/draw/material/varyings.glsl` has `v_color`.
const COLOR: Slot = (2, 0);

/// Leaves only the varyings that the fragment shader reads. `before` is the stage before it, which must write each of its outputs
/// whole. The driver then leaves out the code that worked out the others.
pub fn trim_varyings(before: &mut Module, fragment: &mut Module) {
    remove_unused_interface(fragment);
    let read: HashSet<Slot> = slots(fragment, StorageClass::Input).map(|(_, slot)| slot).collect();
    let unread = slots(before, StorageClass::Output).filter(|(_, slot)| !read.contains(slot));
    let unread: HashSet<Word> = unread.map(|(variable, _)| variable).collect();
    for block in before.functions.iter_mut().flat_map(|function| &mut function.blocks) {
        block.instructions.retain(|it| it.opcode != Op::Store || !unread.contains(&it.operands[0]));
    }
    remove_unused_interface(before);
}

/// Has a fragment shader take the particle's colour from one corner, with no interpolation. That suits quads, whose corners all have the same.
pub fn flatten_color(fragment: &mut Module) {
    let color = slots(fragment, StorageClass::Input).find(|&(_, slot)| slot == COLOR);
    let flat = |(variable, _)| Instruction::new(Op::Decorate, &[variable], &[Decoration::Flat as Word]);
    fragment.notes.extend(color.map(flat));
}

/// Each variable of a storage class that has a location, with its slot.
fn slots(module: &Module, class: StorageClass) -> impl Iterator<Item = (Word, Slot)> {
    let number = |variable: Word, decoration: Decoration| {
        let mut notes = module.notes.iter().filter(|note| note.opcode == Op::Decorate);
        notes.find_map(|note| note.operands.strip_prefix(&[variable, decoration as Word])?.first().copied())
    };
    let variables =
        module.globals.iter().filter(move |it| it.opcode == Op::Variable && it.operands[0] == class as Word);
    variables.filter_map(|variable| variable.result).filter_map(move |id| {
        Some((id, (number(id, Decoration::Location)?, number(id, Decoration::Component).unwrap_or(0))))
    })
}

/// Removes the inputs that the shader never reads, and the outputs that it never writes.
pub fn remove_unused_interface(module: &mut Module) {
    let used = IdSet::used_by_code(module);
    for entry in module.preamble.iter_mut().filter(|it| it.opcode == Op::EntryPoint) {
        // Its first id is the function. The others are the variables, which are its last operands.
        let variables: Vec<Word> = entry.ids.drain(1..).collect();
        entry.operands.truncate(entry.operands.len() - variables.len());
        entry.ids.extend(variables.into_iter().filter(|&id| used.contains(id)));
        entry.operands.extend_from_slice(&entry.ids[1..]);
    }
    remove_unused(module);
}

#[test]
fn a_material_passes_just_the_varyings_that_its_pixels_read() -> crate::Result<()> {
    use super::constants::{PASS_DEPTH_TESTED, SCENE_EXPOSURE, SCENE_LIGHTS};
    use super::{Constants, Forms, Shader, Shading, specialize};

    let locations =
        |vertex: Shader, forms: Forms, shading: Shading, scene: u32| -> crate::Result<Vec<Word>> {
            let constants = Constants {
                job: PASS_DEPTH_TESTED,
                forms: forms.bits(),
                shading: shading as u32,
                scene,
                ..Constants::NONE
            };
            let [mut vertex, mut fragment] = [Module::of(vertex)?, Module::of(Shader::Fragment)?]
                .map(|module| specialize(&module, &constants.by_id()));
            trim_varyings(&mut vertex, &mut fragment);
            let [written, read] =
                [(&vertex, StorageClass::Output), (&fragment, StorageClass::Input)].map(|(module, class)| {
                    slots(module, class).map(|(_, slot)| slot).collect::<std::collections::BTreeSet<Slot>>()
                });
            assert_eq!(written, read);
            let mut locations: Vec<Word> = read.into_iter().map(|(location, _)| location).collect();
            locations.dedup();
            Ok(locations)
        };
    // `glsl/draw/material/varyings.glsl` says what each location holds.
    assert_eq!(locations(Shader::MeshVertex, Forms::MESHES, Shading::Plain, 0)?, [2, 5]);
    assert_eq!(locations(Shader::ListVertex, Forms::QUADS, Shading::Plain, 0)?, [1, 2, 5]);
    assert_eq!(locations(Shader::ListVertex, Forms::QUADS, Shading::Textured, 0)?, [0, 1, 2, 3, 4, 5]);
    assert_eq!(
        locations(Shader::ListVertex, Forms::MIXABLE, Shading::Lit, SCENE_EXPOSURE | SCENE_LIGHTS)?,
        [0, 1, 2, 3, 5, 8, 10]
    );
    Ok(())
}
