//! The modules into which the keys of an effect and of a kind are folded.

use ash_particles::Effect;
use ash_particles::effect::keys::{Entry, KeyInfo, Sort, Table};

/// A table of the file whose keys are shared out among modules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Owner {
    Effect,
    Kind,
    Birth,
    Motion,
    Look,
}

impl Owner {
    /// Its name in the manual.
    pub fn name(self) -> &'static str {
        ["effect", "kind", "birth", "motion", "look"][self as usize]
    }

    pub fn table(self, effect: &mut Effect, kind: usize) -> &mut dyn Table {
        match self {
            Self::Effect => effect,
            Self::Kind => &mut effect.kinds[kind],
            Self::Birth => &mut effect.kinds[kind].birth,
            Self::Motion => &mut effect.kinds[kind].motion,
            Self::Look => &mut effect.kinds[kind].look,
        }
    }
}

pub struct Module {
    pub title: &'static str,
    pub owner: Owner,
    /// The names of its keys, parted by spaces. A `*` stands for all that no module names, so that a new key needs no change here.
    keys: &'static str,
}

/// A heading, and the modules under it.
pub type Group = (&'static str, &'static [Module]);

const fn module(title: &'static str, owner: Owner, keys: &'static str) -> Module {
    Module { title, owner, keys }
}

pub const OF_EFFECT: &[Group] = &[(
    "Effect",
    &[
        module("Timing", Owner::Effect, "duration looping prewarm"),
        module("Space and target", Owner::Effect, "space target"),
        module("Lights", Owner::Effect, "light"),
        module("Parameters", Owner::Effect, "parameters"),
        module("GLSL", Owner::Effect, "glsl"),
        module("Limits and detail", Owner::Effect, "capacity bounds lod *"),
        module("Camera", Owner::Effect, "view"),
    ],
)];

pub const OF_KIND: &[Group] = &[
    (
        "Birth",
        &[
            module("Life", Owner::Kind, "life phases recycle_at"),
            module("Emission", Owner::Birth, "rate per_distance bursts start end rate_over_time flash"),
            module("Parent", Owner::Birth, "parent"),
            module("Shape", Owner::Birth, "shape shape_scale offset arc inner_radius spacing places"),
            module("Launch", Owner::Birth, "speed velocity direction axis spread inner_angle fan *"),
        ],
    ),
    (
        "Motion",
        &[
            module("Space", Owner::Kind, "space rotation"),
            module("Gravity and drag", Owner::Motion, "acceleration drag drag_over_life wind world_wind"),
            module(
                "Speed",
                Owner::Motion,
                "thrust thrust_over_life damping damping_over_life max_speed speed_over_life",
            ),
            module(
                "Orbit",
                Owner::Motion,
                "orbit orbit_over_life radial_velocity radial_velocity_over_life radial radial_over_life tangential tangential_over_life",
            ),
            module("Forces", Owner::Motion, "forces"),
            module("Collisions", Owner::Motion, "colliders radius landing host_layers kills *"),
        ],
    ),
    (
        "Look",
        &[
            module(
                "Size",
                Owner::Look,
                "size aspect size_over_life width_over_life height_over_life size_by_speed speed_range",
            ),
            module(
                "Colour",
                Owner::Look,
                "blend distortion color color_over_life fade_in fade_out palette color_by_speed flicker",
            ),
            module("Sprites", Owner::Look, "sprites flipbook motion_vectors tiling mirror pixelated"),
            module("Form", Owner::Look, "mesh band ribbon decal scale two_sided"),
            module(
                "Orientation",
                Owner::Look,
                "facing axis stretch pivot rotation spin spin_over_life tumble",
            ),
            module("Material", Owner::Look, "layers dissolve ramp color_by_angle color_by_depth depth_range"),
            module("Lighting", Owner::Look, "lit six_way normal_map"),
            module("In the scene", Owner::Look, "softness near_fade sharp sort_bias *"),
        ],
    ),
    ("Game", &[module("Parameters and events", Owner::Kind, "scale_by report *")]),
];

/// The keys that the tree of kinds and the headings stand for.
const ELSEWHERE: [&str; 5] = ["kind", "name", "birth", "motion", "look"];

/// A key of a module, as it is now.
#[derive(Clone, Copy)]
pub struct Member {
    pub key: &'static KeyInfo,
    pub is_used: bool,
    /// Why the other keys leave it nothing to do.
    pub objection: Option<&'static str>,
}

impl Module {
    pub fn names(&self, key: &str) -> bool {
        self.keys.split(' ').any(|name| name == key)
    }

    pub fn members(&self, table: &dyn Table) -> Vec<Member> {
        let entries: Vec<Entry> = table.entries();
        let is_left_over = |key: &KeyInfo| {
            let mut modules = OF_EFFECT.iter().chain(OF_KIND).flat_map(|(_, modules)| *modules);
            !modules.any(|module| module.owner == self.owner && module.names(key.name))
                && !ELSEWHERE.contains(&key.name)
                && !matches!(key.sort, Sort::NotInFile)
        };
        let named =
            |name: &str| {
                Vec::from_iter(entries.iter().filter(|entry| {
                    if name == "*" { is_left_over(entry.key) } else { entry.key.name == name }
                }))
            };
        let member =
            |entry: &Entry| Member { key: entry.key, is_used: !entry.is_default, objection: entry.objection };
        self.keys.split(' ').flat_map(named).map(member).collect()
    }
}

/// Whether a key has a name with these words, or with `looks_within` whether any key within it has.
/// Case, underscores and the spelling of "colour" do not count.
pub fn is_found(key: &KeyInfo, words: &str, looks_within: bool) -> bool {
    fn within(sort: Sort, words: &str) -> bool {
        match sort {
            Sort::Table(table) => table.keys.iter().any(|key| is_found(key, words, true)),
            Sort::Variants(_, variants) => {
                variants.iter().flat_map(|(_, keys)| *keys).any(|key| is_found(key, words, true))
            }
            Sort::Optional(inner) | Sort::List(inner) | Sort::Array(inner, _) => within(*inner, words),
            _ => false,
        }
    }
    plain(key.name).contains(&plain(words)) || looks_within && within(key.sort, words)
}

pub fn plain(words: &str) -> String {
    words.trim().to_lowercase().replace('_', " ").replace("colour", "color")
}

#[test]
fn every_key_is_in_one_module_and_every_name_here_is_a_key() {
    let mut effect = Effect::shipped("fire").unwrap();
    let modules = || OF_EFFECT.iter().chain(OF_KIND).flat_map(|(_, modules)| *modules);
    for owner in [Owner::Effect, Owner::Kind, Owner::Birth, Owner::Motion, Owner::Look] {
        let (table, own) = (owner.table(&mut effect, 0), || modules().filter(|module| module.owner == owner));
        let mut shown: Vec<&str> =
            own().flat_map(|module| module.members(table)).map(|member| member.key.name).collect();
        assert!(
            own().flat_map(|module| module.keys.split(' ')).all(|name| name == "*" || shown.contains(&name)),
            "{owner:?}"
        );
        let keys = table
            .entries()
            .into_iter()
            .map(|entry| entry.key)
            .filter(|key| !matches!(key.sort, Sort::NotInFile));
        let mut all: Vec<&str> = keys.map(|key| key.name).filter(|name| !ELSEWHERE.contains(name)).collect();
        shown.sort();
        all.sort();
        assert_eq!(shown, all);
    }
}
