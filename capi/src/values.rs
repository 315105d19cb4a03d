//! Enums, flags and defaults as C gives them. C can pass any number, so none of them is a Rust enum.

use std::fmt::Debug;

use ash_particles::ash::vk;

use crate::pointers::plain_values;
use crate::result::{Failure, Result};

/// Declares the constants of a C enum, each with what it means in Rust.
macro_rules! c_enum {
    ($name:ident: $meaning:ty { $($constant:ident = $number:literal => $value:expr,)* }) => {
        #[repr(transparent)]
        #[derive(Clone, Copy)]
        pub struct $name(u32);

        impl $crate::values::CEnum for $name {
            type Meaning = $meaning;
            const NAME: &str = stringify!($name);
            const VALUES: &[(u32, $meaning)] = &[$(($number, $value),)*];

            fn new(number: u32) -> Self {
                Self(number)
            }

            fn number(self) -> u32 {
                self.0
            }
        }
    };
}
pub(crate) use c_enum;

pub trait CEnum: Copy {
    type Meaning: Copy + PartialEq + 'static;
    const NAME: &str;
    const VALUES: &[(u32, Self::Meaning)];

    fn new(number: u32) -> Self;
    fn number(self) -> u32;

    fn meaning(self) -> Result<Self::Meaning> {
        let found = Self::VALUES.iter().find(|(number, _)| *number == self.number());
        found
            .map(|&(_, meaning)| meaning)
            .ok_or_else(|| Failure::invalid(format!("{} is no {}", self.number(), Self::NAME)))
    }

    /// The constant with this meaning, or 0 if C has none.
    fn of(meaning: Self::Meaning) -> Self {
        Self::new(Self::VALUES.iter().find(|(_, known)| *known == meaning).map_or(0, |&(number, _)| number))
    }
}

/// Declares the bits of a C type of flags.
macro_rules! c_flags {
    ($name:ident { $($constant:ident = $bit:literal,)* }) => {
        #[repr(transparent)]
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name(u32);

        bitflags::bitflags! {
            impl $name: u32 {
                $(const $constant = $bit;)*
            }
        }

        $(pub const $constant: $name = $name::$constant;)*

        impl $crate::values::CFlags for $name {
            const NAME: &str = stringify!($name);
        }
    };
}
pub(crate) use c_flags;

pub trait CFlags: bitflags::Flags<Bits = u32> {
    const NAME: &str;

    /// Passes flags that have no unknown bit.
    fn checked(self) -> Result<Self> {
        match self.bits() & !Self::all().bits() {
            0 => Ok(self),
            unknown => Err(Failure::invalid(format!("{unknown:#x} has bits that are not in {}", Self::NAME))),
        }
    }

    /// The flags whose conditions hold.
    fn of(conditions: impl IntoIterator<Item = (Self, bool)>) -> Self {
        conditions
            .into_iter()
            .filter(|&(_, holds)| holds)
            .fold(Self::empty(), |all, (flag, _)| all.union(flag))
    }
}

plain_values!(vk::Format);

/// Passes a value of one of Vulkan's enums that has a name there. ash prints any other as its number.
pub fn named<T: Debug>(what: &str, value: T) -> Result<T> {
    match format!("{value:?}").parse::<i32>() {
        Ok(number) => Err(Failure::invalid(format!("`{what}` is {number}, which means nothing in Vulkan"))),
        Err(_) => Ok(value),
    }
}

pub fn is_depth(format: vk::Format) -> bool {
    (vk::Format::D16_UNORM..=vk::Format::D32_SFLOAT_S8_UINT).contains(&format)
}

/// `None` for a value that is all zeros, which stands for the default.
pub fn given<T: Default + PartialEq>(value: T) -> Option<T> {
    (value != T::default()).then_some(value)
}
