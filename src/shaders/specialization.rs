//! The specialization constants of all the library's shaders.

use crate::effect::feature::Features;

macro_rules! specialization_constants {
    ($($(#[doc = $doc:literal])+ $name:ident = $default:literal,)*) => {
        /// `glsl/generated/constants.glsl` declares these, by their names in capitals.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct Constants {
            $($(#[doc = $doc])+ pub $name: u32,)*
            /// The features that are compiled in. Their words have the last ids.
            pub features: Features,
        }

        impl Constants {
            /// The constants of a shader that knows nothing of an effect or a view.
            pub const NONE: Self = Self { $($name: $default,)* features: Features::NONE };

            /// The name and the meaning of each but the features, in the order of their ids.
            #[cfg(test)]
            pub const NAMES: &[[&str; 2]] = &[$([stringify!($name), concat!($($doc, "\n"),+)]),*];

            /// Their values, in the order of their ids.
            pub fn by_id(&self) -> Vec<u32> {
                [$(self.$name),*].into_iter().chain(self.features.words()).collect()
            }
        }
    };
}

specialization_constants! {
    /// Which of its jobs a shader does: a SOURCE_, COMPACT_, LINK_, EXPAND_, GATHER_, IMPORT_, SORT_, PASS_ or UPSAMPLE_ constant.
    job = 0,
    /// A SHADING_ constant, which says how much the fragment shader can do.
    shading = 0,
    /// The samples in each pixel of the image that is read.
    sample_count = 1,
    /// A bit for each FORM_ constant that a list may hold.
    forms = 0,
    /// The EXTRA_ bits of what its entries may need.
    extras = 0,
    /// The SCENE_ bits of the view.
    scene = 0,
    /// The CONTENT_ constant of the target.
    content = 0,
    /// The READS_ bits of an effect's own `shade` function.
    shade_reads = 0,
    /// Whether every particle adds the same faint colour, so that the picture shows how many lie on each pixel.
    shows_overdraw = 0,
    /// The most requests that one invocation of a geometry shader emits. With 0 it emits only particles.
    most_requests = 0,
    /// How many rows of each record a geometry shader is given.
    fetched_rows = 0,
    /// How many rows of each record a geometry shader captures. With 0 it emits only requests.
    captured_rows = 0,
    /// A geometry shader must write the point size if the host enabled `shaderTessellationAndGeometryPointSize`, and must not otherwise.
    writes_point_size = 0,
}
