//! Specializes small shaders whose right result is plain to see, and every shader of the library's. `spirv-val` must accept
//! each result.
#![allow(clippy::unwrap_used, reason = "it is test code")]

use std::sync::Arc;

use rspirv::spirv::Op;

use super::specialize;
use crate::shaders::module::Function;
use crate::shaders::test_tools::{assert_valid, busy_constants, compute_shader};
use crate::shaders::{Constants, Module, Shader};

/// A compute shader with the constants `A` and `B`, an array `data`, two functions that are each known by one
/// operation, and two that call those.
fn compiled(main: &str, optimization: &str) -> Module {
    let source = format!(
        "#version 450
        layout(constant_id = 0) const uint A = 0u;
        layout(constant_id = 1) const uint B = 7u;
        layout(binding = 0) buffer Data {{ float data[]; }};
        void multiply() {{ data[0] *= data[1]; }}
        void divide() {{ data[0] /= data[1]; }}
        float limited(float value) {{ if (value > 1.0) return 1.0; divide(); return value; }}
        bool is_large(float value) {{ for (uint index = 0u; index < B; index++) multiply(); return value > 1.0 && data[2] > value; }}
        void main() {{ {main} }}"
    );
    compute_shader(&source, optimization)
}

fn validated(module: &Module, constants: &[u32]) -> Module {
    let result = specialize(module, constants);
    assert_valid(&result);
    result
}

/// How many multiplications, divisions and conditional branches are left.
fn remains(module: &Module, constants: &[u32]) -> [usize; 3] {
    let result = validated(module, constants);
    let count = |opcode: Op| {
        result.functions.iter().flat_map(Function::body).filter(|it| it.opcode == opcode).count()
    };
    [Op::FMul, Op::FDiv, Op::BranchConditional].map(count)
}

#[test]
fn a_decided_branch_leaves_only_the_side_that_is_taken() {
    let module = compiled("if (A * 2u + 1u > B) multiply(); else divide();", "-O0");
    assert_eq!(remains(&module, &[4, 8]), [1, 0, 0]);
    assert_eq!(remains(&module, &[4, 9]), [0, 1, 0]);
    // `B` keeps its default of 7.
    assert_eq!([remains(&module, &[3]), remains(&module, &[4])], [[0, 1, 0], [1, 0, 0]]);
}

#[test]
fn code_after_a_decided_return_is_removed() {
    let module = compiled("if (A == 1u) return; if (data[2] > 0.0) divide();", "-O0");
    assert_eq!([remains(&module, &[1]), remains(&module, &[0])], [[0, 0, 0], [0, 1, 1]]);
}

#[test]
fn one_constant_side_can_decide_a_condition_but_does_not_hide_the_other() {
    let module = compiled(
        "if (A == 1u && data[2] > 0.0) multiply(); if (B == 1u || data[3] > 0.0) return; divide();",
        "-O0",
    );
    assert_eq!(remains(&module, &[0, 1]), [0, 0, 0]);
    assert_eq!(remains(&module, &[1, 0]), [1, 1, 2]);
}

#[test]
fn a_test_of_a_feature_that_is_not_compiled_in_is_removed_and_any_other_stays() {
    let module = compiled("if ((floatBitsToUint(data[2]) & A) != 0u) multiply(); divide();", "-O0");
    assert_eq!([remains(&module, &[0]), remains(&module, &[4])], [[0, 1, 0], [1, 1, 1]]);
}

#[test]
fn loops_and_selections_stay_well_formed_when_their_ends_become_unreachable() {
    let main = "float sum = 0.0;
        for (int index = 0; index < int(data[5]); index++) {
            sum += data[index];
            if (A == 1u) break;
            if (A == 2u) continue;
            if (sum > 1.0) { if (A == 3u) return; multiply(); } else { if (A == 3u) break; }
            switch (index) { case 0: if (B == 1u) break; divide(); default: sum -= 1.0; }
        }
        data[4] = sum;";
    // Optimized code has `OpPhi` in its loops' headers. An effect's saved code may come from any compiler.
    for module in ["-O0", "-O"].map(|optimization| compiled(main, optimization)) {
        let arithmetic =
            [[0, 0], [0, 1], [1, 0], [2, 0], [3, 0]].map(|it| remains(&module, &it)).map(|[a, b, _]| [a, b]);
        assert_eq!(arithmetic, [[1, 1], [1, 0], [0, 0], [0, 0], [0, 0]]);
    }
}

#[test]
fn calls_are_inlined_unless_they_return_from_inside_a_branch() {
    let main = "for (int index = 0; is_large(data[index]); index += int(is_large(2.0))) data[3] = float(data[4] > 0.0 && is_large(0.0));";
    let module = compiled(main, "-O0");
    assert_eq!((validated(&module, &[]).functions.len(), remains(&module, &[])[0]), (1, 3));
    let module = compiled("data[2] = limited(data[3]) + limited(data[4]);", "-O0");
    assert_eq!((validated(&module, &[]).functions.len(), remains(&module, &[])[1]), (2, 1));
}

#[test]
fn constants_that_make_no_difference_leave_no_trace() {
    let module = compiled("if (A >= 2u) data[B] = 1.0;", "-O0");
    let code = |constants: [u32; 2]| validated(&module, &constants).words();
    assert!(code([0, 5]) == code([1, 9]) && code([2, 5]) == code([3, 5]));
    assert!(code([2, 5]) != code([2, 9]) && code([1, 5]) != code([2, 5]));
}

#[test]
fn every_shader_of_the_library_stays_valid_with_no_specialization_constant_left() {
    for (seed, &shader) in (0..).zip(Shader::ALL) {
        let module = Module::of(shader).unwrap();
        assert!(Arc::ptr_eq(&module, &Module::of(shader).unwrap()), "it is parsed once");
        for constants in [Constants { captured_rows: 3, ..Constants::NONE }, busy_constants(seed)] {
            let result = validated(&module, &constants.by_id());
            let is_left = |opcode: Op| result.globals.iter().any(|global| global.opcode == opcode);
            assert!(!is_left(Op::SpecConstant) && !is_left(Op::SpecConstantOp), "{shader:?}");
        }
    }
}

#[test]
fn the_step_of_an_effect_that_uses_nothing_is_a_small_part_of_the_whole() {
    let module = Module::of(Shader::StepCompute).unwrap();
    assert!(5 * validated(&module, &Constants::NONE.by_id()).words().len() < module.words().len());
}
