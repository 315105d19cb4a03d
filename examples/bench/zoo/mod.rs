//! The `zoo` scenario: effects that all differ in structure, and that bevy_hanabi can express too.

pub mod plan;

use ash_particles::effect::Sprite;
use ash_particles::{Effect, Result};
use plan::{CHILD_LIFE, CHILDREN, FRAMES, Force, Form, LIFE, Picture, RIBBON_DIRECTION, Shape, Species};

/// The effect of a species, with about `count` particles alive.
pub fn effect(number: u32, count: u32) -> Result<Effect> {
    let species = Species::nth(number);
    let shared: String = format!("{}\n{}", motion(&species), look(&species));
    let mut text: String = format!(
        "version = 1\n[[kind]]\nname = 'first'\nlife = {LIFE}\nbirth = {{ rate = {}, {} }}\n{shared}",
        species.rate(count),
        birth(&species)
    );
    if species.has_children {
        text += &format!(
            "\n[[kind]]\nname = 'child'\nlife = {CHILD_LIFE}\n\
             birth = {{ parent = {{ kind = 'first', count = {CHILDREN} }}, direction = 'random', speed = {} }}\n{shared}",
            species.speed
        );
    }
    let mut effect = Effect::from_toml(&text)?;
    // The file named a built-in sprite only to hold this one's place.
    if let Form::Quad(Some(picture)) = species.form {
        let (side, pixels) = picture.pixels();
        let sprite = Sprite::from_rgba8(side, side, &pixels)?;
        effect.kinds.iter_mut().for_each(|kind| kind.look.sprites = vec![sprite.clone()]);
    }
    Ok(effect)
}

fn birth(&Species { shape, radius, speed, form, .. }: &Species) -> String {
    let shape: String = match shape {
        _ if form == Form::Ribbon => {
            return format!("velocity = {:?}", RIBBON_DIRECTION.map(|along| along * speed));
        }
        Shape::Ball => format!("type = 'ball', radius = {radius}"),
        Shape::Sphere => format!("type = 'sphere', radius = {radius}"),
        Shape::Disc => format!("type = 'disc', radius = {radius}"),
        Shape::Cube => format!("type = 'box', size = {:?}", [2.0 * radius; 3]),
    };
    format!("shape = {{ {shape} }}, speed = {speed}")
}

fn motion(&Species { force, drag, .. }: &Species) -> String {
    // So large a radius leaves the force as strong everywhere, as it is in hanabi.
    let field = |name: &str, strength: f32| {
        format!(", forces = [{{ type = '{name}', strength = {strength}, radius = 1000 }}]")
    };
    let force: String = match force {
        Force::None => String::new(),
        Force::Lift(lift) => format!(", acceleration = [0, {lift}, 0]"),
        Force::Attractor(strength) => field("attractor", strength),
        Force::Vortex(strength) => field("vortex", strength),
    };
    format!("motion = {{ drag = {drag}{force} }}")
}

fn look(species: &Species) -> String {
    let blend: &str = if species.is_blended { "blend = 'blended'" } else { "blend = 'additive'" };
    let form: String = match species.form {
        Form::Quad(None) => blend.into(),
        Form::Quad(Some(Picture::Flipbook)) => {
            format!(
                "{blend}\nsprites = ['soft']\nflipbook = {{ columns = {FRAMES}, rows = {FRAMES}, crossfade = false }}"
            )
        }
        Form::Quad(Some(_)) => format!("{blend}\nsprites = ['soft']"),
        Form::Ribbon => format!("{blend}\nribbon = {{ subdivisions = 1 }}"),
        Form::Cube => "blend = 'opaque'\nmesh = 'cube'\nlit = 1".into(),
    };
    let spin: String = species
        .spin
        .map(|spin| format!("rotation = [0, 360]\nspin = {}", spin.to_degrees()))
        .unwrap_or_default();
    let (colors, sizes) = (curve(&species.colors), curve(&species.sizes));
    format!("[kind.look]\n{form}\n{spin}\nsize = 1\ncolor_over_life = {colors}\nsize_over_life = {sizes}")
}

/// A curve whose keys lie at equal steps.
fn curve(values: &[impl std::fmt::Debug]) -> String {
    let steps: f32 = (values.len() - 1).max(1) as f32;
    let keys = values
        .iter()
        .enumerate()
        .map(|(index, value)| format!("{{ at = {}, value = {value:?} }}", index as f32 / steps));
    format!("[{}]", Vec::from_iter(keys).join(", "))
}
