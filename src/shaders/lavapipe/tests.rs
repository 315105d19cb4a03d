//! Rewrites small shaders whose right result is plain to see, and every shader of the library's. `spirv-val` must accept each result.
//! `tests/suite/hardware.rs` checks that the rewritten shaders work out the same.
#![allow(clippy::unwrap_used, reason = "it is test code")]

use rspirv::spirv::{Op, Word};

use super::suit_lavapipe;
use crate::shaders::module::Function;
use crate::shaders::test_tools::{assert_valid, busy_constants, compute_shader};
use crate::shaders::{Module, Shader, specialize};

/// The bindings of the two buffers of the small shaders.
const BOTH: [Word; 2] = [0, 1];
const FIRST_TEXELS: Word = 20;

fn count(module: &Module, opcode: Op) -> usize {
    module.functions.iter().flat_map(Function::body).filter(|it| it.opcode == opcode).count()
}

/// How many texels a shader with this `main` fetches, and from which bindings.
fn fetches(main: &str, fetchable: &[Word]) -> (usize, Vec<Word>) {
    let source = format!(
        "#version 450
        struct Pair {{ vec3 place; uint id; uvec2 words[3]; }};
        layout(binding = 0) buffer Table {{ uvec4 head; Pair pairs[]; }};
        layout(binding = 1) buffer Arrays {{ mat4 matrices[2]; uint data[]; }};
        layout(binding = 0) buffer Fixed {{ uint fixed_words[]; }};
        layout(set = 1, binding = 0) buffer Hosts {{ uint hosts[]; }};
        shared uint sum;
        void write() {{ if (sum > 1u) return; data[0] = 1u; }}
        void main() {{ uint own = gl_LocalInvocationIndex; {main} }}"
    );
    let mut module = specialize(&compute_shader(&source, "-O0"), &[]);
    let mut fetched: Vec<Word> = suit_lavapipe(
        &mut module,
        &|binding| fetchable.contains(&binding).then_some(binding + FIRST_TEXELS),
        &["Fixed"],
    );
    fetched.sort_unstable();
    assert_valid(&module);
    (count(&module, Op::ImageFetch), fetched)
}

#[test]
fn a_load_fetches_just_the_rows_that_hold_it() {
    assert_eq!(fetches("sum = pairs[own].id;", &BOTH), (1, vec![0]));
    assert_eq!(fetches("sum = pairs[1].words[own].y;", &BOTH), (1, vec![0]));
    // It takes 40 bytes.
    assert_eq!(fetches("Pair pair = pairs[own]; sum = pair.id;", &BOTH), (3, vec![0]));
    assert_eq!(fetches("sum = pairs[data[own]].id;", &BOTH), (2, vec![0, 1]));
    assert_eq!(fetches("sum = pairs[data[own]].id;", &[0]), (1, vec![0]));
}

#[test]
fn constant_addresses_matrices_and_the_hosts_buffers_are_loaded_as_before() {
    let main = "sum = head.y + pairs[2].id + fixed_words[own] + hosts[own] + floatBitsToUint(determinant(matrices[own]));";
    assert_eq!(fetches(main, &BOTH), (0, vec![]));
}

#[test]
fn a_load_that_may_have_to_see_a_write_is_not_fetched() {
    for (main, expected) in [
        ("data[own] = data[own] + 1u;", 1),
        ("data[0] = 1u; sum = data[own] + pairs[own].id;", 1),
        ("atomicAdd(data[0], 1u); sum = data[own];", 0),
        ("write(); sum = data[own];", 0),
        ("sum = data[own]; write();", 1),
        ("while (data[own] > 0u) write();", 0),
        ("while (sum > 0u) { while (data[own] > 0u) sum--; data[0] = 1u; }", 0),
        ("while (data[own] > 0u) sum--; write();", 1),
        // Another invocation may have come to the write already.
        ("barrier(); sum = data[own]; write();", 0),
        ("barrier(); sum = data[own];", 1),
        ("write(); barrier(); while (data[own] > 0u) own++;", 1),
        ("write(); while (sum > 0u) sum--; sum = data[own];", 0),
        ("write(); while (data[own] > 0u) barrier();", 0),
    ] {
        assert_eq!(fetches(main, &BOTH).0, expected, "{main}");
    }
}

#[test]
fn an_invocations_number_comes_from_its_subgroup_and_nothing_is_packed_by_a_call() {
    let source = "#version 450
        layout(local_size_x = 64) in;
        layout(binding = 0) buffer Data { vec4 color; uint words[]; };
        void main() { words[gl_GlobalInvocationID.x] = gl_LocalInvocationIndex + gl_LocalInvocationID.x + packUnorm4x8(color); }";
    let mut module = specialize(&compute_shader(source, "-O0"), &[]);
    let loads: usize = count(&module, Op::Load);
    suit_lavapipe(&mut module, &|_| None, &[]);
    assert_valid(&module);
    // Each number takes three built-ins in place of one, and the global one also takes the workgroup's. The one call left is a clamp.
    assert_eq!((count(&module, Op::Load), count(&module, Op::ExtInst)), (loads + 7, 1));
    assert_eq!(count(&module, Op::FAdd), 1);
}

#[test]
fn every_shader_of_the_library_stays_valid_and_converts_no_float() {
    let mut fetch_count: usize = 0;
    for (seed, &shader) in (0..).zip(Shader::ALL) {
        let mut module = specialize(&Module::of(shader).unwrap(), &busy_constants(seed).by_id());
        suit_lavapipe(&mut module, &|binding| Some(binding + FIRST_TEXELS), &[]);
        assert_valid(&module);
        assert_eq!(count(&module, Op::ConvertFToS) + count(&module, Op::ConvertFToU), 0, "{shader:?}");
        fetch_count += count(&module, Op::ImageFetch);
    }
    assert!(fetch_count > 500, "{fetch_count}");
}
