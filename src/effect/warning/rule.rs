//! A warning, and the rule that gives it.

use std::fmt;

/// Something in an effect that is legal, but does nothing or loses particles. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The name of the kind that it is about, if any.
    pub kind: Option<String>,
    /// The key, such as `look.color_over_life`.
    pub key: String,
    /// What is wrong with it.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.kind.iter().try_for_each(|kind| write!(formatter, "kind \"{kind}\": "))?;
        write!(formatter, "`{}` {}", self.key, self.message)
    }
}

/// Whether a warning applies, with its key and its message.
pub type Rule = (bool, &'static str, &'static str);
