//! What the particles of each scenario look like, as its effects say.

use ash_particles::glam::{Vec3, Vec4};

use super::sheet::Sprite;
use crate::sprites::plan::{OPACITY, SIZES};
use crate::zoo::plan::{self, Picture, Species};

const SPARK: Vec3 = Vec3::new(1.0, 0.5, 0.1);

#[derive(Clone, Copy)]
pub enum Form {
    Quad(Option<Sprite>),
    Ribbon,
    Cube,
}

pub struct Look {
    pub form: Form,
    pub is_additive: bool,
    /// Whether a quad is turned by a random angle.
    pub is_turned: bool,
    /// The least and the greatest of its random factors of size.
    pub factors: [f32; 2],
    /// Keys at equal steps over the life.
    pub sizes: Vec<f32>,
    pub colors: Vec<Vec4>,
}

impl Look {
    /// One of a single size that fades out.
    fn fading(form: Form, size: f32, color: Vec4) -> Self {
        let colors: Vec<Vec4> = vec![color, color.with_w(0.0)];
        Self { form, is_additive: true, is_turned: false, factors: [1.0; 2], sizes: vec![size], colors }
    }

    pub fn of_sprites() -> Self {
        let fading = Self::fading(Form::Quad(Some(Sprite::Lobes)), 1.0, Vec4::ONE.with_w(OPACITY));
        Self { is_additive: false, is_turned: true, factors: SIZES, ..fading }
    }

    pub fn of_smoke() -> Self {
        let puff = Form::Quad(Some(Sprite::Zoo(Picture::Puff)));
        Self { is_additive: false, ..Self::fading(puff, 6.0, Vec3::splat(0.6).extend(0.1)) }
    }

    pub fn of_variety(is_smoke: bool) -> Self {
        if is_smoke {
            Self { sizes: vec![0.3], ..Self::of_smoke() }
        } else {
            Self::fading(Form::Quad(None), 0.03, SPARK.extend(1.0))
        }
    }

    pub fn of_ribbons() -> Self {
        Self::fading(Form::Ribbon, 0.06, SPARK.extend(1.0))
    }

    pub fn of_meshes() -> Self {
        Self { colors: vec![SPARK.extend(1.0)], ..Self::fading(Form::Cube, 0.15, Vec4::ONE) }
    }

    pub fn of_zoo(number: u32) -> Self {
        let Species { form, is_blended, spin, colors, sizes, .. } = Species::nth(number);
        let form: Form = match form {
            plan::Form::Quad(picture) => Form::Quad(picture.map(Sprite::Zoo)),
            plan::Form::Ribbon => Form::Ribbon,
            plan::Form::Cube => Form::Cube,
        };
        let colors: Vec<Vec4> = colors.into_iter().map(Vec4::from).collect();
        Self { form, is_additive: !is_blended, is_turned: spin.is_some(), factors: [1.0; 2], sizes, colors }
    }
}
