//! The `zoo` scenario, from the plan that our own benchmark follows.

#[path = "../../../examples/bench/zoo/plan.rs"]
pub mod plan;

use std::f32::consts::TAU;

use bevy::prelude::*;
use bevy_hanabi::{AlphaMode, Gradient, prelude::*};
use plan::{CHILD_LIFE, CHILDREN, FRAMES, Force, Form, LIFE, Picture, Shape, Species};

/// A parent's particles, or its children. Hanabi makes an effect of each.
#[derive(Clone, Copy, PartialEq)]
enum Generation {
    First,
    Children,
}

/// Spawns the instances, which take the effects in turn.
pub fn spawn(world: &mut World, count: u32) {
    let cube = world.add_asset(Mesh::from(Cuboid::from_length(1.0)));
    let pictures = [Picture::Puff, Picture::Ring, Picture::Flipbook].map(|picture| {
        let (side, pixels) = picture.pixels();
        world.add_asset(crate::texture(side, pixels))
    });
    for number in 0..plan::EFFECTS {
        let species = Species::nth(number);
        let first = world.add_asset(effect(&species, Generation::First, count));
        let children = species
            .has_children
            .then(|| world.add_asset(effect(&species, Generation::Children, count)));
        for index in (number..plan::INSTANCES).step_by(plan::EFFECTS as usize) {
            let mut instance = |handle: &Handle<EffectAsset>, place: Vec3| {
                let effect = ParticleEffect { handle: handle.clone(), prng_seed: Some(index) };
                let mut entity = world.spawn((effect, Transform::from_translation(place)));
                if species.form == Form::Cube {
                    entity.insert(EffectMesh(cube.clone()));
                }
                if let Form::Quad(Some(picture)) = species.form {
                    entity.insert(EffectMaterial {
                        images: vec![pictures[picture as usize].clone()],
                    });
                }
                entity.id()
            };
            let parent = instance(&first, plan::place(index, plan::INSTANCES).into());
            if let Some(child) = children.as_ref().map(|handle| instance(handle, Vec3::ZERO)) {
                world.entity_mut(child).insert(EffectParent::new(parent));
            }
        }
    }
}

fn effect(species: &Species, generation: Generation, count: u32) -> EffectAsset {
    let writer = ExprWriter::new();
    let (life, rate): (f32, f32) = match generation {
        Generation::First => (LIFE, species.rate(count)),
        Generation::Children => (CHILD_LIFE, species.rate(count) * CHILDREN as f32),
    };
    let mut init = birth(species, generation, &writer);
    init.push(set(Attribute::AGE, writer.lit(0.0)));
    init.push(set(Attribute::LIFETIME, writer.lit(life)));

    let mut update = motion(species, &writer);
    if species.has_children && generation == Generation::First {
        let (condition, count) = (EventEmitCondition::OnDie, writer.lit(CHILDREN).expr());
        update.push(Box::new(EmitSpawnEventModifier { condition, count, child_index: 0 }));
    }
    let rotation = species.spin.map(|spin| {
        init.push(set(Attribute::F32_0, writer.rand(ScalarType::Float) * writer.lit(TAU)));
        (writer.attr(Attribute::F32_0) + writer.attr(Attribute::AGE) * writer.lit(spin)).expr()
    });
    if species.form == Form::Quad(Some(Picture::Flipbook)) {
        let frames: f32 = (FRAMES * FRAMES) as f32;
        let frame = writer.attr(Attribute::AGE) * writer.lit(frames / life);
        let frame = frame.min(writer.lit(frames - 1.0)).cast(ScalarType::Int);
        update.push(set(Attribute::SPRITE_INDEX, frame));
    }

    let mut module = writer.finish();
    let has_picture: bool = matches!(species.form, Form::Quad(Some(_)));
    let texture = has_picture.then(|| crate::release::add_texture(&mut module));
    let spawner = SpawnerSettings::rate(rate.into());
    let mut effect = EffectAsset::new((1.1 * rate * life).ceil() as u32, spawner, module);
    // Hanabi's forces have their centre in the space of the simulation.
    if matches!(species.force, Force::Attractor(_) | Force::Vortex(_)) {
        effect = effect.with_simulation_space(SimulationSpace::Local);
    }
    for (context, modifiers) in [(ModifierContext::Init, init), (ModifierContext::Update, update)] {
        effect = modifiers.into_iter().fold(effect, |effect, it| effect.add_modifier(context, it));
    }
    with_look(effect, species, rotation, texture)
}

fn set(attribute: Attribute, value: WriterExpr) -> BoxedModifier {
    Box::new(SetAttributeModifier::new(attribute, value.expr()))
}

fn birth(species: &Species, generation: Generation, writer: &ExprWriter) -> Vec<BoxedModifier> {
    let in_cube = || writer.rand(VectorType::VEC3F) * writer.lit(2.0) - writer.lit(1.0);
    if generation == Generation::Children {
        return vec![
            Box::new(InheritAttributeModifier::new(Attribute::POSITION)),
            set(Attribute::VELOCITY, in_cube().normalized() * writer.lit(species.speed)),
        ];
    }
    if species.form == Form::Ribbon {
        let velocity: Vec3 = Vec3::from(plan::RIBBON_DIRECTION) * species.speed;
        return vec![
            set(Attribute::POSITION, writer.lit(Vec3::ZERO)),
            set(Attribute::VELOCITY, writer.lit(velocity)),
            set(Attribute::RIBBON_ID, writer.lit(0u32)),
        ];
    }
    let (center, axis) = (writer.lit(Vec3::ZERO).expr(), writer.lit(Vec3::Y).expr());
    let (radius, speed) = (writer.lit(species.radius).expr(), writer.lit(species.speed).expr());
    let dimension = match species.shape {
        Shape::Sphere => ShapeDimension::Surface,
        _ => ShapeDimension::Volume,
    };
    let position: BoxedModifier = match species.shape {
        Shape::Disc => Box::new(SetPositionCircleModifier { center, axis, radius, dimension }),
        Shape::Cube => set(Attribute::POSITION, in_cube() * writer.lit(species.radius)),
        _ => Box::new(SetPositionSphereModifier { center, radius, dimension }),
    };
    vec![position, Box::new(SetVelocitySphereModifier { center, speed })]
}

fn motion(species: &Species, writer: &ExprWriter) -> Vec<BoxedModifier> {
    let (origin, axis) = (writer.lit(Vec3::ZERO).expr(), writer.lit(Vec3::Y).expr());
    let number = |value: f32| writer.lit(value).expr();
    let mut modifiers: Vec<BoxedModifier> = match species.force {
        Force::None => Vec::new(),
        Force::Lift(lift) => vec![Box::new(AccelModifier::new(writer.lit(Vec3::Y * lift).expr()))],
        Force::Attractor(pull) => vec![Box::new(RadialAccelModifier::new(origin, number(-pull)))],
        Force::Vortex(push) => {
            vec![Box::new(TangentAccelModifier::new(origin, axis, number(push)))]
        }
    };
    if species.drag > 0.0 {
        modifiers.push(Box::new(LinearDragModifier::new(number(species.drag))));
    }
    modifiers
}

fn with_look(
    effect: EffectAsset,
    species: &Species,
    rotation: Option<ExprHandle>,
    texture: Option<ParticleTextureModifier>,
) -> EffectAsset {
    let sizes = Gradient::from_keys(keys(species.sizes.iter().map(|&size| Vec3::splat(size))));
    let colors = Gradient::from_keys(keys(species.colors.iter().map(|&color| Vec4::from(color))));
    let effect = effect
        .render(SizeOverLifetimeModifier { gradient: sizes, screen_space_size: false })
        .render(ColorOverLifetimeModifier::new(colors));
    if species.form == Form::Cube {
        return effect.with_alpha_mode(AlphaMode::Opaque).render(crate::light::Sunlight);
    }
    let mut effect = effect
        .with_alpha_mode(if species.is_blended { AlphaMode::Blend } else { AlphaMode::Add })
        .render(OrientModifier { mode: OrientMode::ParallelCameraDepthPlane, rotation });
    if let Some(texture) = texture {
        effect = effect.render(texture);
        if species.form == Form::Quad(Some(Picture::Flipbook)) {
            effect = effect.render(FlipbookModifier { sprite_grid_size: UVec2::splat(FRAMES) });
        }
    }
    effect
}

/// Keys that lie at equal steps over the life.
fn keys<T>(values: impl ExactSizeIterator<Item = T>) -> impl Iterator<Item = (f32, T)> {
    let steps: f32 = (values.len() - 1).max(1) as f32;
    values.enumerate().map(move |(index, value)| (index as f32 / steps, value))
}
