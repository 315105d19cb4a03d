//! Puts each command as early as the commands that it depends on allow, so that unrelated work shares its barriers.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::tracker::{Key, Resource};
use super::{Command, Usage};

/// Commands that do not depend on each other, and so need only one barrier before them all.
#[derive(Default)]
pub struct Wave<'a> {
    /// Each command, with the name under which a debugger shows it.
    pub commands: Vec<(Option<&'static str>, &'a Command)>,
    pub uses: Vec<(Resource, Usage)>,
}

/// Some bytes of a resource, with the first wave after those that read them and the first after those that write them.
struct Part {
    bytes: Range<u64>,
    after_reads: usize,
    after_writes: usize,
}

/// The parts of each resource that have been used so far.
struct Releases(FxHashMap<Key, SmallVec<[Part; 1]>>);

impl Releases {
    /// The first wave after all that a use must wait for.
    fn latest(&self, used: &(Resource, Usage)) -> usize {
        let (bytes, is_exclusive) = (used.0.bytes(), is_exclusive(used));
        let parts = self.0.get(&used.0.key()).into_iter().flatten();
        let overlapping = parts.filter(|part| part.bytes.start < bytes.end && part.bytes.end > bytes.start);
        let wave = |part: &Part| part.after_writes.max(if is_exclusive { part.after_reads } else { 0 });
        overlapping.map(wave).max().unwrap_or(0)
    }

    fn note(&mut self, used: &(Resource, Usage), next_wave: usize) {
        let (parts, bytes) = (self.0.entry(used.0.key()).or_default(), used.0.bytes());
        let place: usize = parts.iter().position(|part| part.bytes == bytes).unwrap_or_else(|| {
            parts.push(Part { bytes, after_reads: 0, after_writes: 0 });
            parts.len() - 1
        });
        let part: &mut Part = &mut parts[place];
        let wave = if is_exclusive(used) { &mut part.after_writes } else { &mut part.after_reads };
        *wave = next_wave.max(*wave);
    }
}

/// Whether other uses of the resource must wait for this one, and this one for them. Copying from an image changes its layout.
fn is_exclusive((resource, usage): &(Resource, Usage)) -> bool {
    !usage.scope().writes.is_empty() || matches!((resource, usage), (Resource::Image(_), Usage::CopyFrom))
}

/// Waves that have the same effect as the rounds in their order. The commands of one round never wait for each other.
/// Nothing is moved past a timestamp, which would then measure other work.
pub fn schedule(rounds: &[Vec<Command>]) -> Vec<Wave<'_>> {
    let mut waves: Vec<Wave> = Vec::new();
    let mut releases = Releases(FxHashMap::with_capacity_and_hasher(rounds.len(), Default::default()));
    let (mut label, mut after_timestamp): (Option<&'static str>, usize) = (None, 0);
    let (mut uses, mut placed) = (Vec::new(), Vec::new());
    for round in rounds {
        for command in round {
            if let Command::Label(name) = command {
                label = *name;
                continue;
            }
            command.uses(&mut uses);
            let barrier_uses: usize = uses.len();
            uses.extend(command.borrows());
            let mut index: usize =
                uses.iter().map(|used| releases.latest(used)).fold(after_timestamp, usize::max);
            if matches!(command, Command::Timestamp(_)) {
                index = waves.len();
                after_timestamp = index + 1;
            }
            waves.resize_with(waves.len().max(index + 1), Wave::default);
            waves[index].commands.push((label, command));
            waves[index].uses.extend(&uses[..barrier_uses]);
            placed.extend(uses.drain(..).map(|used| (used, index)));
        }
        for (used, index) in placed.drain(..) {
            releases.note(&used, index + 1);
        }
    }
    waves
}

#[cfg(test)]
mod tests {
    use ash::vk::{self, Handle};

    use super::*;
    use crate::gpu::Slice;
    use crate::hash::derive;

    const WORDS: usize = 24;

    /// Some words of one of three buffers, which have eight each.
    fn slice(buffer: u32, first: u32, count: u32) -> Slice {
        Slice { buffer: vk::Buffer::from_raw(buffer.into()), offset: first.into(), size: count.into() }
    }

    fn run<'a>(commands: impl Iterator<Item = &'a Command>) -> [u32; WORDS] {
        let mut memory: [u32; WORDS] = [0; WORDS];
        let words = |slice: &Slice| {
            let start = (slice.buffer.as_raw() * 8 + slice.offset) as usize;
            start..start + slice.size as usize
        };
        for command in commands {
            match command {
                Command::Fill(slice, word) => memory[words(slice)].fill(*word),
                Command::Copy { from, to } => memory.copy_within(words(from), words(to).start),
                _ => {}
            }
        }
        memory
    }

    #[test]
    fn the_commands_of_each_wave_give_the_same_result_in_reverse_order() {
        for seed in 0..200 {
            let random = |index: u32| {
                let pick = |salt: u32, below: u32| derive(derive(seed, index), salt) % below;
                let [from, to] = [0, 2].map(|salt| slice(pick(salt, 3), pick(salt + 1, 6), 1 + pick(4, 3)));
                vec![if pick(5, 2) == 0 { Command::Fill(to, index + 1) } else { Command::Copy { from, to } }]
            };
            let rounds: Vec<Vec<Command>> = (0..30).map(random).collect();
            let waves = schedule(&rounds);
            let reversed =
                waves.iter().flat_map(|wave| wave.commands.iter().rev().map(|&(_, command)| command));
            assert_eq!(run(reversed), run(rounds.iter().flatten()), "seed {seed}");
            assert!(waves.len() < rounds.len());
        }
    }

    #[test]
    fn unrelated_chains_need_only_as_many_waves_as_the_longest() {
        let chain = |buffer: u32, length: u32| {
            (0..length).map(move |at| {
                vec![Command::Copy { from: slice(buffer, at, 1), to: slice(buffer, at + 1, 1) }]
            })
        };
        let rounds: Vec<Vec<Command>> = chain(0, 3).chain(chain(1, 5)).chain(chain(2, 2)).collect();
        let sizes: Vec<usize> = schedule(&rounds).iter().map(|wave| wave.commands.len()).collect();
        assert_eq!(sizes, [3, 3, 2, 1, 1]);
    }
}
