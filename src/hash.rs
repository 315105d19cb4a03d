//! Hashes whose values never change: runs are repeated, and saved files matched, by them.

/// The constants of Chris Wellons' `lowbias32`.
pub const FACTORS: [u32; 2] = [0x7feb_352d, 0x846c_a68b];
/// Is added to each salt, since 0 would scramble to 0.
pub const SALT_OFFSET: u32 = 0x9e37_79b9;

/// Scrambles a word. `glsl/random.glsl` has its twin.
pub fn scramble(mut word: u32) -> u32 {
    word = (word ^ (word >> 16)).wrapping_mul(FACTORS[0]);
    word = (word ^ (word >> 15)).wrapping_mul(FACTORS[1]);
    word ^ (word >> 16)
}

/// The `number`th key derived from `key`. For one key, no two numbers give the same result.
pub fn derive(key: u32, number: u32) -> u32 {
    scramble(key ^ scrambled_salt(number))
}

/// The half of [`derive`] that does not depend on the key.
pub fn scrambled_salt(salt: u32) -> u32 {
    scramble(salt.wrapping_add(SALT_OFFSET))
}

/// A key as a number in [0, 1).
pub fn unit(key: u32) -> f32 {
    (key >> 8) as f32 / (1 << 24) as f32
}

/// 64-bit FNV-1a over several pieces.
pub fn fingerprint<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> u64 {
    let bytes = pieces.into_iter().flatten();
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
