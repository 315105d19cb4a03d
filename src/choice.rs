//! Enums whose variants are words in an effect file.

/// Describes an enum that the macro `choices!` has declared.
pub struct ChoiceInfo {
    /// The enum's name in Rust.
    pub name: &'static str,
    /// Its variants, in the order of their discriminants.
    pub variants: &'static [VariantInfo],
}

/// Describes one variant of an enum.
pub struct VariantInfo {
    /// Its name in Rust.
    pub name: &'static str,
    /// Its word in a file, if that is not its name in snake case.
    pub renamed: Option<&'static str>,
    /// Its doc comment.
    pub meaning: &'static str,
}

impl VariantInfo {
    /// Its word in a file.
    pub fn spelling(&self) -> String {
        self.renamed.map_or_else(|| snake_case(self.name), Into::into)
    }
}

/// An enum with no fields, which a file spells as a word.
pub trait Choice: Copy + PartialEq + 'static {
    /// Its name and its variants' names.
    const INFO: ChoiceInfo;
    /// Its variants, in the order of their discriminants.
    const ALL: &[Self];

    /// The discriminant, which is also how shaders know the variant.
    fn index(self) -> u32;
}

/// Turns `ScaleBy` into `scale_by`.
pub fn snake_case(name: &str) -> String {
    let parted = name.char_indices().flat_map(|(index, letter)| {
        [(index > 0 && letter.is_uppercase()).then_some('_'), Some(letter.to_ascii_lowercase())]
    });
    parted.flatten().collect()
}

/// Declares an enum of the effect format. Its spelling in files, its GLSL constants, its part of the schema and of the manual,
/// and its menu in the studio all follow from this. A variant that is followed by `as "word"` is spelt that way.
macro_rules! choices {
    ($(#[$attribute:meta])* pub enum $name:ident {
        $($(#[doc = $doc:literal])+ $(#[serde($($serde:tt)*)])? $(#[default $($unused:tt)?])? $variant:ident $(as $word:literal)?,)*
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $doc])+ $(#[serde($($serde)*)])? $(#[default $($unused)?])? $(#[serde(rename = $word)])? $variant,)*
        }

        impl $crate::choice::Choice for $name {
            const INFO: $crate::choice::ChoiceInfo = $crate::choice::ChoiceInfo {
                name: stringify!($name),
                variants: &[$($crate::choice::VariantInfo {
                    name: stringify!($variant),
                    renamed: [$(Some($word),)? None][0],
                    meaning: concat!($($doc, "\n"),+),
                }),*],
            };
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn index(self) -> u32 {
                self as u32
            }
        }
    };
}
pub(crate) use choices;
