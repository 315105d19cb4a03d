//! The `sprites` scenario, from the plan that our own benchmark follows.

#[path = "../../../examples/bench/sprites/plan.rs"]
pub mod plan;

use std::f32::consts::TAU;

use bevy::{prelude::*, render::render_resource::TextureFormat};
use bevy_hanabi::{AlphaMode, Gradient, prelude::*};
use plan::{BOX, LIFE, OPACITY, SIDE, SIZES, SPEED, SPIN};

pub fn spawn(world: &mut World, count: u32) {
    let mut picture = crate::texture(SIDE, plan::pixels());
    // The other scenarios' textures are white, and so need no decoding.
    picture.texture_descriptor.format = TextureFormat::Rgba8UnormSrgb;
    let material = EffectMaterial { images: vec![world.add_asset(picture)] };
    let handle = world.add_asset(effect(count));
    world.spawn((ParticleEffect { handle, prng_seed: Some(0) }, material));
}

fn effect(count: u32) -> EffectAsset {
    let writer = ExprWriter::new();
    let set = |attribute, value: WriterExpr| SetAttributeModifier::new(attribute, value.expr());
    let place = (writer.rand(VectorType::VEC3F) - writer.lit(0.5)) * writer.lit(Vec3::from(BOX));
    let birth = [
        set(Attribute::POSITION, place),
        set(Attribute::AGE, writer.lit(0.0)),
        set(Attribute::LIFETIME, writer.lit(LIFE)),
        set(Attribute::SIZE, writer.lit(SIZES[0]).uniform(writer.lit(SIZES[1]))),
        set(Attribute::F32_0, writer.rand(ScalarType::Float) * writer.lit(TAU)),
    ];
    let (center, speed) = (writer.lit(Vec3::ZERO).expr(), writer.lit(SPEED).expr());
    let rotation = writer.attr(Attribute::F32_0) + writer.attr(Attribute::AGE) * writer.lit(SPIN);
    let rotation = Some(rotation.expr());
    let mut module = writer.finish();
    let texture = crate::release::add_texture(&mut module);

    let capacity = (u64::from(count) * 11).div_ceil(10) as u32;
    let effect =
        EffectAsset::new(capacity, SpawnerSettings::rate((count as f32 / LIFE).into()), module);
    let fade = Gradient::linear(Vec4::ONE.with_w(OPACITY), Vec4::ONE.with_w(0.0));
    birth
        .into_iter()
        .fold(effect, EffectAsset::init)
        .init(SetVelocitySphereModifier { center, speed })
        .with_alpha_mode(AlphaMode::Blend)
        .render(OrientModifier { mode: OrientMode::ParallelCameraDepthPlane, rotation })
        .render(ColorOverLifetimeModifier::new(fade))
        .render(texture)
}
