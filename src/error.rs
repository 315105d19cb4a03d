//! The one error type.

use std::path::PathBuf;

use ash::vk;

/// The result of every call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call failed. A failed call records nothing, and leaves the effects, instances and settings as they were.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An effect, a sprite, a mesh or an effect's GLSL is not valid.
    #[error("{}{message}", place(.file, .line))]
    #[non_exhaustive]
    Effect {
        /// The file at fault, if the effect came from one.
        file: Option<PathBuf>,
        /// The line at fault, counted from 1.
        line: Option<usize>,
        /// What is wrong.
        message: String,
    },
    /// A file could not be read or written.
    #[error("{}: {cause}", file.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        file: PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
    /// An argument is not valid, or a call came out of order.
    #[error("{0}")]
    Invalid(String),
    /// A handle names something that has been removed.
    #[error("this {0} has been removed")]
    Stale(&'static str),
    /// The device, or this build of the library, lacks something.
    #[error("{0}")]
    Unsupported(String),
    /// A request exceeds what the device or the library can hold.
    #[error("{what}: {needed} needed, but the limit is {limit}")]
    #[non_exhaustive]
    Limit {
        /// What ran out.
        what: &'static str,
        /// How much the request needs.
        needed: u64,
        /// How much there is.
        limit: u64,
    },
    /// The host's allocator refused.
    #[error("could not allocate {size} bytes for {name}: {cause}")]
    #[non_exhaustive]
    Allocation {
        /// What the memory was for.
        name: &'static str,
        /// How many bytes were asked for.
        size: u64,
        /// What the allocator said.
        cause: Box<dyn std::error::Error + Send + Sync>,
    },
    /// A Vulkan call failed.
    #[error("a Vulkan call failed: {0}")]
    Vulkan(#[from] vk::Result),
}

impl Error {
    pub(crate) fn effect(message: impl Into<String>) -> Self {
        Self::Effect { file: None, line: None, message: message.into() }
    }

    pub(crate) fn needs_feature(what: impl std::fmt::Display, feature: &str) -> Self {
        Self::Unsupported(format!("reading {what} needs the `{feature}` feature of ash-particles"))
    }

    #[cfg(any(feature = "fields", feature = "images", feature = "meshes"))]
    pub(crate) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::effect(format!("is damaged: {cause}"))
    }

    /// Names the file in an effect error that does not name one yet.
    pub(crate) fn in_file(mut self, path: &std::path::Path) -> Self {
        if let Self::Effect { file: file @ None, .. } = &mut self {
            *file = Some(path.to_owned());
        }
        self
    }

    pub(crate) fn io(file: &std::path::Path) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::Io { file: file.to_owned(), cause }
    }
}

pub(crate) fn within_limit(what: &'static str, needed: u64, limit: u64) -> Result<()> {
    if needed <= limit { Ok(()) } else { Err(Error::Limit { what, needed, limit }) }
}

/// Passes a number that is neither NaN, negative nor above `most`.
pub(crate) fn non_negative(what: &str, value: f32, most: f32) -> Result<f32> {
    if (0.0..=most).contains(&value) {
        return Ok(value);
    }
    let wanted = if value.is_finite() && value > most {
        format!("at most {most}")
    } else {
        "finite and not negative".into()
    };
    Err(Error::Invalid(format!("{what} is {value}, but must be {wanted}")))
}

pub(crate) fn from_one_to(what: &str, value: u32, most: u32) -> Result<()> {
    if (1..=most).contains(&value) {
        Ok(())
    } else {
        Err(Error::Invalid(format!("{what} is {value}, but must be from 1 to {most}")))
    }
}

pub(crate) fn checked_color(what: &str, color: glam::Vec4) -> Result<glam::Vec4> {
    color.to_array().into_iter().try_for_each(|channel| non_negative(what, channel, 6e4).map(drop))?;
    Ok(color)
}

fn place(file: &Option<PathBuf>, line: &Option<usize>) -> String {
    match (file, line) {
        (Some(file), Some(line)) => format!("{}:{line}: ", file.display()),
        (Some(file), None) => format!("{}: ", file.display()),
        (None, Some(line)) => format!("line {line}: "),
        (None, None) => String::new(),
    }
}
