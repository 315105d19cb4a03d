//! Hanabi lights nothing by itself. This shades a mesh as our default light does.

use bevy::prelude::Reflect;
use bevy_hanabi::prelude::*;

const SHADING: &str = "color = vec4(color.rgb * (0.3 + max(dot(normalize(normal), vec3(0.505, 0.808, 0.303)), 0.0)), 1.0);";

#[derive(Clone, Copy, Reflect)]
pub struct Sunlight;

impl RenderModifier for Sunlight {
    fn apply_render(&self, _: &mut Module, context: &mut RenderContext) -> Result<(), ExprError> {
        context.fragment_code.push_str(SHADING);
        context.set_needs_normal();
        Ok(())
    }

    fn as_modifier(&self) -> &dyn Modifier {
        self
    }

    fn boxed_render_clone(&self) -> Box<dyn RenderModifier> {
        Box::new(Self)
    }
}

impl Modifier for Sunlight {
    fn apply(&self, _: &mut Module, _: &mut ShaderWriter) -> Result<(), ExprError> {
        Err(ExprError::TypeError("sunlight is for rendering".into()))
    }

    fn attributes(&self) -> crate::release::Attributes<'_> {
        Default::default()
    }

    fn context(&self) -> ModifierContext {
        ModifierContext::Render
    }

    fn as_render(&self) -> Option<&dyn RenderModifier> {
        Some(self)
    }

    fn as_render_mut(&mut self) -> Option<&mut dyn RenderModifier> {
        Some(self)
    }

    fn boxed_clone(&self) -> BoxedModifier {
        Box::new(Self)
    }
}
