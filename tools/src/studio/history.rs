//! Undo and redo.

use std::collections::VecDeque;

use ash_particles::Effect;

/// Effects share their sprites and meshes, so each step is small.
const MAX_STEPS: usize = 1000;

pub struct History {
    past: VecDeque<Effect>,
    /// The effect as it was when the last edit ended.
    present: Effect,
    future: Vec<Effect>,
}

impl History {
    pub fn new(effect: &Effect) -> Self {
        Self { past: VecDeque::new(), present: effect.clone(), future: Vec::new() }
    }

    /// Makes one step of all that has changed since the last call.
    pub fn record(&mut self, effect: &Effect) {
        if *effect != self.present {
            self.past.push_back(std::mem::replace(&mut self.present, effect.clone()));
            self.past.drain(..self.past.len().saturating_sub(MAX_STEPS));
            self.future.clear();
        }
    }

    pub fn can_undo(&self, effect: &Effect) -> bool {
        !self.past.is_empty() || *effect != self.present
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, effect: &mut Effect) {
        self.record(effect);
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
        }
        effect.clone_from(&self.present);
    }

    pub fn redo(&mut self, effect: &mut Effect) {
        self.record(effect);
        if let Some(later) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, later));
        }
        effect.clone_from(&self.present);
    }
}

#[test]
fn an_unfinished_edit_is_undone_too_and_a_new_one_ends_the_redoing() {
    let mut effect = Effect::shipped("fire").unwrap();
    let mut history = History::new(&effect);
    effect.capacity = Some(1);
    history.record(&effect);
    effect.capacity = Some(2);
    history.undo(&mut effect);
    assert_eq!(effect.capacity, Some(1));
    history.redo(&mut effect);
    assert_eq!(effect.capacity, Some(2));
    (0..3).for_each(|_| history.undo(&mut effect));
    assert!(effect == Effect::shipped("fire").unwrap() && !history.can_undo(&effect));
    effect.capacity = Some(3);
    history.redo(&mut effect);
    assert!(effect.capacity == Some(3) && !history.can_redo());
}
