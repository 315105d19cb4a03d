//! The macros that declare the model's tables.

/// Declares a struct whose fields are keys of the effect format. A field is written like this:
///
/// ```text
/// /// What it means. The first paragraph goes into the manual, the schema and the studio's tooltip.
/// #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=0.5, feature = Feature::Facing)]
/// #[only_if(|look| look.facing == Facing::Velocity, "works only with facing = \"velocity\"")]
/// pub stretch: Range = 0.0.into(),
/// ```
///
/// `#[key]` sets any fields of [`KeyInfo`](super::KeyInfo). `#[only_if]` says when the key may differ from its default, and what
/// the error is otherwise. A field with no default is required. If no field is required, the struct gets a `Default`.
macro_rules! keys {
    ($(#[$attribute:meta])* pub struct $name:ident {$(
        $(#[doc = $doc:literal])+
        $(#[key($($property:ident = $setting:expr),*)])?
        $(#[only_if($condition:expr, $objection:literal)])?
        $(#[serde($($serde:tt)*)])?
        pub $field:ident $(as $word:literal)?: $type:ty $(= $default:expr)?,
    )*}) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[doc = $doc])+ $(#[serde($($serde)*)])? $(#[serde(rename = $word)])? pub $field: $type,)*
        }

        $crate::effect::keys::default_if_complete! { $name { $($field $(= $default)?,)* } }

        impl $name {
            pub(crate) const KEYS: &[$crate::effect::keys::KeyInfo] = &[$($crate::effect::keys::key_info! {
                $field: $type, [$($doc)+], [$(name = $word,)? $($($property = $setting,)*)?] $(, $default)?
            }),*];
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                #[derive(serde::Deserialize)]
                #[serde(deny_unknown_fields)]
                struct $name {$(
                    #[serde(default, deserialize_with = "crate::effect::keys::given")]
                    $(#[serde($($serde)*)])? $(#[serde(rename = $word)])?
                    $field: Option<$type>,
                )*}
                let given = $name::deserialize(deserializer)?;
                Ok(Self { $($field: $crate::effect::keys::read_field!($field = given.$field $(, $default)?),)* })
            }
        }

        impl $crate::effect::keys::Table for $name {
            fn entries(&self) -> Vec<$crate::effect::keys::Entry<'_>> {
                let mut keys = Self::KEYS.iter();
                let entries = [$(keys.next().map(|key| {
                    let objections = [$((($condition) as fn(&Self) -> bool)(self).then_some(None).unwrap_or(Some($objection)),)? None];
                    $crate::effect::keys::entry!(key, &self.$field, $type, objections[0] $(, $default)?)
                })),*];
                entries.into_iter().flatten().collect()
            }

            fn value_mut(&mut self, key: &str) -> $crate::effect::keys::ValueMut<'_> {
                $(if key == [$($word,)? stringify!($field)][0] {
                    return $crate::effect::keys::KeyType::value_mut(&mut self.$field);
                })*
                $crate::effect::keys::ValueMut::Opaque
            }

            fn reset(&mut self, key: &str) {
                $(if key == [$($word,)? stringify!($field)][0] {
                    $(self.$field = $default;)?
                })*
            }
        }

        impl $crate::effect::keys::KeyType for $name {
            const SORT: $crate::effect::keys::Sort =
                $crate::effect::keys::Sort::Table(&$crate::effect::keys::TableInfo { name: stringify!($name), keys: Self::KEYS });

            fn read<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                serde::Deserialize::deserialize(deserializer)
            }

            fn value(&self) -> $crate::effect::keys::Value<'_> {
                $crate::effect::keys::Value::Table(self)
            }

            fn value_mut(&mut self) -> $crate::effect::keys::ValueMut<'_> {
                $crate::effect::keys::ValueMut::Table(self)
            }

            fn example(_: &$crate::effect::keys::KeyInfo) -> Option<Self> {
                Some(Self { $($field: [$(Some($default),)? None].into_iter().next()??,)* })
            }
        }
    };
}

/// Declares an enum that a file spells as a table with a `type`. A variant has either keys, which are written as in [`keys!`], or
/// one struct that was declared with that macro.
macro_rules! variants {
    ($(#[$attribute:meta])* pub enum $name:ident {$(
        $(#[doc = $variant_doc:literal])+
        $variant:ident
        $({$($(#[doc = $doc:literal])+ #[key($($property:ident = $setting:expr),*)] $field:ident: $type:ty $(= $default:expr)?,)*})?
        $(($binding:ident: $inner:ty))?,
    )*}) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
        #[serde(tag = "type", rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $variant_doc])+ $variant $({$($(#[doc = $doc])+ $field: $type,)*})? $(($inner))?,)*
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                #[derive(serde::Deserialize)]
                #[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
                enum $name {$(
                    $variant $({$(#[serde(default, deserialize_with = "crate::effect::keys::given")] $field: Option<$type>,)*})? $(($inner))?,
                )*}
                Ok(match $name::deserialize(deserializer)? {$(
                    $name::$variant $({$($field),*})? $(($binding))? => Self::$variant
                        $({$($field: $crate::effect::keys::read_field!($field = $field $(, $default)?)),*})? $(($binding))?,
                )*})
            }
        }

        impl $name {
            const VARIANTS: &[($crate::choice::VariantInfo, &[$crate::effect::keys::KeyInfo])] = &[$((
                $crate::choice::VariantInfo { name: stringify!($variant), renamed: None, meaning: concat!($($variant_doc, "\n"),+) },
                $(&[$($crate::effect::keys::key_info! { $field: $type, [$($doc)+], [$($property = $setting,)*] $(, $default)? }),*])?
                $(<$inner>::KEYS)?
            )),*];
        }

        #[allow(unused, reason = "some variants have no keys")]
        impl $crate::effect::keys::Table for $name {
            fn entries(&self) -> Vec<$crate::effect::keys::Entry<'_>> {
                match self {$(
                    Self::$variant $({$($field),*})? $(($binding))? => {
                        let variant = Self::VARIANTS.iter().find(|(variant, _)| variant.name == stringify!($variant));
                        let mut keys = variant.into_iter().flat_map(|(_, keys)| *keys);
                        $([$(keys.next().map(|key| $crate::effect::keys::entry!(key, $field, $type, None $(, $default)?)),)* None]
                            .into_iter().flatten().collect())?
                        $($binding.entries())?
                    }
                )*}
            }

            fn value_mut(&mut self, key: &str) -> $crate::effect::keys::ValueMut<'_> {
                match self {$(
                    Self::$variant $({$($field),*})? $(($binding))? => {
                        $($(if key == stringify!($field) {
                            return $crate::effect::keys::KeyType::value_mut($field);
                        })* $crate::effect::keys::ValueMut::Opaque)?
                        $($crate::effect::keys::Table::value_mut($binding, key))?
                    }
                )*}
            }

            fn reset(&mut self, key: &str) {
                match self {$(
                    Self::$variant $({$($field),*})? $(($binding))? => {
                        $($($(if key == stringify!($field) {
                            *$field = $default;
                        })?)*)?
                        $($binding.reset(key);)?
                    }
                )*}
            }
        }

        impl $crate::effect::keys::KeyType for $name {
            const SORT: $crate::effect::keys::Sort = $crate::effect::keys::Sort::Variants(stringify!($name), Self::VARIANTS);

            fn read<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                serde::Deserialize::deserialize(deserializer)
            }

            fn value(&self) -> $crate::effect::keys::Value<'_> {
                $crate::effect::keys::Value::Table(self)
            }
        }
    };
}

/// The [`KeyInfo`](super::KeyInfo) of one field.
macro_rules! key_info {
    ($field:ident: $type:ty, [$($doc:literal)+], [$($property:ident = $setting:expr,)*] $(, $default:expr)?) => {{
        let sort = <$type as $crate::effect::keys::KeyType>::SORT;
        let key = $crate::effect::keys::KeyInfo::new(stringify!($field), concat!($($doc, "\n"),+), sort)$(.$property($setting))*;
        $(#[cfg(test)]
        let key = $crate::effect::keys::KeyInfo {
            default: Some(|| {
                let default: $type = $default;
                serde_json::to_value(default).unwrap_or_default()
            }),
            ..key
        };)?
        key
    }};
}

/// The [`Entry`](super::Entry) of one field.
macro_rules! entry {
    ($key:expr, $value:expr, $type:ty, $objection:expr $(, $default:expr)?) => {
        $crate::effect::keys::Entry {
            key: $key,
            value: $crate::effect::keys::KeyType::value($value),
            is_default: [$({
                let default: $type = $default;
                *$value == default
            },)? false][0],
            objection: $objection,
        }
    };
}

/// The value that a file gave a field, or else its default, or else an early return with an error.
macro_rules! read_field {
    ($field:ident = $given:expr, $default:expr) => {
        match $given {
            Some(value) => value,
            None => $default,
        }
    };
    ($field:ident = $given:expr) => {
        $given.ok_or_else(|| serde::de::Error::missing_field(stringify!($field)))?
    };
}

/// Implements `Default` for a struct if every field has a default.
macro_rules! default_if_complete {
    ($name:ident { $($field:ident = $default:expr,)* }) => {
        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
    ($($incomplete:tt)*) => {};
}

pub(in crate::effect) use {default_if_complete, entry, key_info, keys, read_field, variants};
