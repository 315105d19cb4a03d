//! Seeded random effects, as the text of their files.

use ash_particles::effect::{Anchor, Direction, Effect, Event, Key, Kind, Range, Shape, Space};

use super::Random;

/// Whether small differences may grow without bound.
#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    Smooth,
    Chaotic,
}

impl Random {
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn range(&mut self, low: f32, high: f32) -> String {
        let (a, b) = (self.between(low, high), self.between(low, high));
        format!("[{}, {}]", a.min(b), a.max(b))
    }

    pub fn vector(&mut self, most: f32) -> ash_particles::glam::Vec3 {
        [(); 3].map(|()| self.between(-most, most)).into()
    }

    fn ranges(&mut self, most: f32) -> String {
        format!("[{}]", [(); 3].map(|()| self.range(-most, most)).join(", "))
    }

    /// A parent, a child and a grandchild. `plan` decides all that pipelines depend on, so that few are made.
    pub fn family(&mut self, plan: usize, motion: Motion) -> String {
        let space = ["world", "local"][plan % 2];
        let event = ["death", "life", "collision"][plan % 3];
        let floor = format!(
            "colliders = [{{ shape = {{ type = 'plane', point = [0, {}, 0] }}, bounce = {}, friction = {}, anchor = '{}' }}]",
            self.between(-3.0, if motion == Motion::Smooth { -2.2 } else { 0.0 }),
            self.range(0.5, 0.9),
            self.range(0.0, 0.2),
            self.pick(&["world", "instance"]),
        );
        let field = self.pick(&["attractor", "vortex"]);
        let force = match motion {
            Motion::Smooth => format!(
                "type = '{field}', strength = {}, radius = 5, center = [0, 30, 30]",
                self.range(-9.0, 9.0)
            ),
            Motion::Chaotic => format!(
                "type = '{}', strength = {}",
                if plan.is_multiple_of(2) { field } else { "turbulence" },
                self.range(-5.0, 5.0)
            ),
        };
        let meets = if event == "collision" {
            floor
        } else if plan < 3 {
            String::new()
        } else {
            format!("forces = [{{ {force} }}]")
        };
        let link = match event {
            "life" => format!("every = {}", self.range(0.1, 0.3)),
            _ => format!("count = {}", self.range(1.0, 3.0)),
        };
        let source = format!(
            "rate = {}\nbursts = [{{ count = 3, every = {} }}]",
            self.between(3.0, 9.0),
            self.between(0.3, 1.0)
        );
        [
            format!("space = '{space}'\n"),
            self.kind("a", &source, &meets),
            self.kind("b", &format!("parent = {{ kind = 'a', on = '{event}', {link} }}"), ""),
            self.kind("c", "parent = { kind = 'b' }", ""),
        ]
        .concat()
    }

    /// A [`family`](Self::family) whose kinds have spaces, rotations, orbits, delays and targets of their own.
    pub fn rigged_family(&mut self, plan: usize) -> Effect {
        let mut effect: Effect = super::effect(&self.family(plan, Motion::Chaotic));
        effect.target = self.vector(6.0);
        for index in 0..3 {
            for _ in 0..4 {
                let unchanged: Kind = effect.kinds[index].clone();
                self.rig_kind(&mut effect.kinds[index]);
                if effect.validate().is_err() {
                    effect.kinds[index] = unchanged;
                }
            }
        }
        // This gives every such effect the same shaders.
        effect.kinds[0].recycle_at = Some(30);
        effect
    }

    /// Makes one change, which may break a rule.
    fn rig_kind(&mut self, kind: &mut Kind) {
        let curve = vec![Key::new(0.0, self.between(-2.0, 2.0)), Key::new(1.0, self.between(-2.0, 2.0))];
        let Kind { birth, motion, .. } = kind;
        match self.below(13) {
            0..=2 => kind.space = Some(self.pick(&[Space::World, Space::Local, Space::Target])),
            3 => {
                (kind.space, birth.inherit_velocity) = (Some(Space::Parent), 0.0.into());
                birth
                    .parent
                    .iter_mut()
                    .filter(|link| link.on != Event::Life)
                    .for_each(|link| link.on = Event::Birth);
            }
            4 => (kind.rotation, birth.shape_scale) = (self.vector(180.0), self.vector(3.0).abs()),
            5 => (motion.orbit, motion.orbit_over_life) = (self.between(-400.0, 400.0).into(), curve),
            6 => {
                (motion.radial_velocity, motion.radial_velocity_over_life) =
                    (self.between(-4.0, 4.0).into(), curve)
            }
            7 => (motion.thrust, motion.thrust_over_life) = (self.between(-9.0, 9.0).into(), curve),
            8 => motion.wrap = Some(self.vector(9.0).abs() + 0.1),
            9 => birth.shape = Shape::Target {},
            10 => {
                (birth.direction, birth.spread, birth.fan) =
                    (Direction::Target, 70.0.into(), Some(self.vector(1.0)))
            }
            11 => motion.forces.iter_mut().for_each(|force| force.anchor = Anchor::Target),
            _ => birth
                .parent
                .iter_mut()
                .for_each(|link| (link.aligned, link.delay) = (true, Range::new(0.0, 0.6))),
        }
    }

    fn kind(&mut self, name: &str, source: &str, meets: &str) -> String {
        let shape = self.pick(&[
            "'point'",
            "'ball', radius = 1",
            "'ring', radius = [0, 1]",
            "'cone', angle = [10, 120], radius = 0.5",
            "'box', size = [1, 2, 1]",
            "'line', to = [1, [-1, 1], 0]",
        ]);
        format!(
            "[[kind]]\nname = '{name}'\nlife = {}\n\
             [kind.birth]\n{source}\nshape = {{ type = {shape} }}\noffset = {}\nvelocity = {}\nspeed = {}\ndirection = '{}'\ninherit_velocity = {}\n\
             [kind.motion]\nacceleration = [{}, {}, 0]\ndrag = {}\nwind = {}\n{meets}\n\
             [kind.look]\nsize = {}\n",
            self.range(0.2, 1.5),
            self.ranges(1.0),
            self.ranges(2.0),
            self.range(-3.0, 3.0),
            self.pick(&["outward", "random", "tangent"]),
            self.range(-1.0, 1.0),
            self.range(-2.0, 2.0),
            self.range(-9.0, -3.0),
            self.range(0.01, 2.0),
            self.ranges(1.0),
            self.between(0.05, 1.0),
        )
    }
}
