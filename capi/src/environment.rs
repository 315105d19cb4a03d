//! The host's lights, shadows and fog, and the lights that effects cast.

use ash_particles::glam::Vec3;
use ash_particles::{ClipPlane, Environment, Fog, Froxels, LightLayer, LocalLight};

use crate::frames::AshpCamera;
use crate::handles::{AshpImage, AshpInstance, AshpService, AshpView, Handle};
use crate::pointers::{In, Out, c_structs};
use crate::result::{AshpResult, Failure, Result};
use crate::service::State;
use crate::values::given;

const MAX_LIGHTS: usize = 256;
const MAX_CASCADES: usize = 4;

c_structs! {
    pub struct AshpLight {
        position: [f32; 3],
        color: [f32; 3],
        range: f32,
        direction: [f32; 3],
        inner_angle: f32,
        outer_angle: f32,
    }

    pub struct AshpLightLayer {
        layer: u32,
        camera: In<AshpCamera>,
    }

    pub struct AshpFog {
        color: [f32; 3],
        density: f32,
        ground_density: f32,
        ground: f32,
        falloff: f32,
        start: f32,
    }

    pub struct AshpFroxels {
        power: f32,
        near_distance: f32,
        far_distance: f32,
        image: AshpImage,
    }

    pub struct AshpClipPlane {
        point: [f32; 3],
        normal: [f32; 3],
        fade: f32,
    }

    pub struct AshpEnvironment {
        exposure: f32,
        lights: In<AshpLight>,
        light_count: usize,
        ambient_cube: [f32; 18],
        shadow_map: AshpImage,
        cascades: In<AshpLightLayer>,
        cascade_count: usize,
        shadow_bias: f32,
        transmittance: AshpImage,
        transmittance_layer: In<AshpLightLayer>,
        fog: In<AshpFog>,
        froxels: In<AshpFroxels>,
        clip_plane: In<AshpClipPlane>,
        depth: AshpImage,
    }
}

impl AshpLight {
    fn light(self) -> LocalLight {
        let point = LocalLight::point(self.position.into(), self.color.into(), self.range);
        given(self.direction)
            .map_or(point, |direction| point.with_cone(direction.into(), self.inner_angle, self.outer_angle))
    }

    fn of(light: LocalLight) -> Self {
        let [inner_angle, outer_angle]: [f32; 2] = light.cone.unwrap_or_default();
        Self {
            position: light.position.into(),
            color: light.color.into(),
            range: light.range,
            direction: light.cone.map_or([0.0; 3], |_| light.direction.into()),
            inner_angle,
            outer_angle,
            ..Self::default()
        }
    }
}

impl AshpLightLayer {
    fn layer(self) -> Result<LightLayer> {
        Ok(LightLayer::new(self.camera.camera("camera")?, self.layer))
    }
}

impl AshpFog {
    fn fog(self) -> Fog {
        let mut fog: Fog = Fog::new(self.color.into(), self.density).with_ground(
            self.ground,
            self.ground_density,
            self.falloff,
        );
        fog.start = self.start;
        fog
    }
}

impl AshpFroxels {
    fn froxels(self) -> Result<Froxels> {
        let mut froxels = Froxels::new(self.image.required()?, self.near_distance, self.far_distance);
        froxels.power = given(self.power);
        Ok(froxels)
    }
}

impl AshpEnvironment {
    fn environment(self) -> Result<Environment> {
        let mut environment = Environment::default();
        environment.exposure = given(self.exposure).unwrap_or(environment.exposure);
        environment.lights = self
            .lights
            .array("lights", self.light_count, MAX_LIGHTS)?
            .into_iter()
            .map(AshpLight::light)
            .collect();
        environment.ambient = given(self.ambient_cube)
            .map(|colors| std::array::from_fn(|side| Vec3::from_slice(&colors[3 * side..])));
        if self.shadow_map.id != 0 || self.cascade_count != 0 {
            let cascades: Vec<AshpLightLayer> =
                self.cascades.array("cascades", self.cascade_count, MAX_CASCADES)?;
            environment.shadow = Some((
                self.shadow_map.required()?,
                cascades.into_iter().map(AshpLightLayer::layer).collect::<Result<_>>()?,
            ));
        }
        environment.shadow_bias = self.shadow_bias;
        if self.transmittance.id != 0 || !self.transmittance_layer.is_null() {
            environment.transmittance = Some((
                self.transmittance.required()?,
                self.transmittance_layer.required("transmittance_layer")?.layer()?,
            ));
        }
        environment.fog = self.fog.optional()?.map(AshpFog::fog);
        environment.froxels = self.froxels.optional()?.map(AshpFroxels::froxels).transpose()?;
        environment.clip_plane = self
            .clip_plane
            .optional()?
            .map(|plane| ClipPlane::new(plane.point.into(), plane.normal.into(), plane.fade));
        environment.depth = self.depth.optional();
        Ok(environment)
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_environment(service: AshpService, environment: In<AshpEnvironment>) -> AshpResult {
    service.call("ashp_set_environment", |particles| {
        Ok(particles.set_environment(&environment.required("environment")?.environment()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_view_environment(
    service: AshpService,
    view: AshpView,
    environment: In<AshpEnvironment>,
) -> AshpResult {
    service.call("ashp_set_view_environment", |particles| {
        let environment: Option<Environment> =
            environment.optional()?.map(AshpEnvironment::environment).transpose()?;
        Ok(particles.set_view_environment(view.required()?, environment.as_ref())?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_prepare_environment(service: AshpService, environment: In<AshpEnvironment>) -> AshpResult {
    service.background("ashp_prepare_environment", |service| {
        Ok(service.loader.prepare_environment(&environment.required("environment")?.environment()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_light(
    service: AshpService,
    index: usize,
    light: Out<AshpLight>,
    instance: Out<AshpInstance>,
) -> AshpResult {
    service.turn("ashp_get_light", |State { particles, lights, .. }| {
        let (light_slot, instance_slot) = (light.required("light")?, instance.optional()?);
        if index == 0 {
            lights.clear();
            lights.extend(particles.lights());
        }
        let &(instance, light) = lights.get(index).ok_or(Failure::END)?;
        light_slot.set(AshpLight::of(light));
        instance_slot.into_iter().for_each(|slot| slot.set(instance.into()));
        Ok(())
    })
}
