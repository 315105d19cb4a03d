//! For the tests of the host's scene.

use ash::vk;
use ash_particles::effect::Sprite;
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec2, Vec3, Vec4};
use ash_particles::{
    Camera, Content, Effect, Environment, Light, PassDesc, TargetDesc, TargetImage, Technique,
};
use host::Picture;

use super::{Checked, HostImage, effect, single};

/// A quad, a ribbon and a mesh, each of which is a square of side 3 in the plane z = 0, with more keys for its look.
pub fn forms(look: &str) -> [Effect; 3] {
    let line = "bursts = [{ count = 4 }], shape = { type = 'line', to = [3, 0, 0] }, spacing = 'even', offset = [-1.5, 0, 0]";
    [
        single(&format!("look = {{ size = 3, facing = 'fixed', axis = [0, 0, 1], {look} }}")),
        effect(&format!("[[kind]]\nbirth = {{ {line} }}\nlook = {{ size = 3, ribbon = {{}}, {look} }}")),
        single(&format!("look = {{ size = 3, mesh = 'cube', pivot = [0, 0, 0.5], {look} }}")),
    ]
}

/// `texel` is given its place, from −1 to 1 to the right and up.
pub fn painted(width: u32, height: u32, texel: impl Fn(Vec2) -> Vec4) -> Sprite {
    let place = |index: u32| {
        (Vec2::new((index % width) as f32, (height - 1 - index / width) as f32) + 0.5)
            / Vec2::new(width as f32, height as f32)
    };
    let bytes = (0..width * height).flat_map(|index| {
        (texel(place(index) * 2.0 - 1.0) * 255.0).round().to_array().map(|byte| byte as u8)
    });
    Sprite::from_rgba8(width, height, &bytes.collect::<Vec<_>>()).unwrap()
}

/// What a picture has beyond one of the bare scenery.
pub fn added_to(bare: &Picture, picture: &Picture) -> Picture {
    Picture::from_fn(bare.width, bare.height, |x, y| picture.at(x, y) - bare.at(x, y))
}

/// For a square screen, looking along −Z.
pub fn perspective_camera(eye: Vec3) -> Camera {
    Camera::new(view::look_to_mat4(eye, Vec3::NEG_Z, Vec3::Y), vulkan::perspective(0.6, 1.0, 0.5, 100.0))
}

/// The point of the plane z = 0 that a camera sees in the middle of a pixel.
pub fn point_seen(camera: &Camera, picture: &Picture, x: u32, y: u32) -> Vec3 {
    let device =
        (Vec2::new(x as f32, y as f32) + 0.5) / Vec2::new(picture.width as f32, picture.height as f32) * 2.0
            - 1.0;
    let [near, far] = [0.1, 0.9]
        .map(|depth| (camera.projection * camera.view).inverse().project_point3(device.extend(depth)));
    near.lerp(far, near.z / (near.z - far.z))
}

impl Checked {
    pub fn set_sun(&mut self, direction: Vec3, color: f32, ambient: f32) {
        self.adjust(|settings| {
            settings.light = Light::new(direction, Vec3::splat(color), Vec3::splat(ambient))
        })
        .unwrap();
    }

    /// One that is empty but for what `fill` sets.
    pub fn set_environment(&mut self, fill: impl FnOnce(&mut Environment)) {
        let mut environment = Environment::default();
        fill(&mut environment);
        self.particles.set_environment(&environment).unwrap();
    }

    /// The present moment under each technique at a scale of 1, and inside the host's pass.
    pub fn every_way(&mut self) -> Vec<Picture> {
        let mut with = |technique| {
            self.adjust(|settings| (settings.technique, settings.scale) = (technique, 1)).unwrap();
            self.shot(0.0)
        };
        let mut pictures =
            Vec::from([Technique::Low, Technique::Nearest, Technique::Mixed, Technique::Full].map(&mut with));
        pictures.push(self.in_hosts_pass());
        pictures
    }

    /// The present moment, drawn inside the host's pass.
    pub fn in_hosts_pass(&mut self) -> Picture {
        let desc = PassDesc::render_pass(self.screen.pass, 0);
        // SAFETY: the pass is the screen's, which outlives the service. The view is prepared outside it, and drawn inside.
        unsafe {
            let pass = self.particles.add_pass(&desc).unwrap();
            let frame = self.frame(0.0, |rig, cmd| {
                let view =
                    rig.particles.prepare(cmd, &rig.camera, pass, rig.screen.spec.extent, &mut rig.memory)?;
                rig.screen.begin(cmd, rig.background);
                rig.particles.draw(cmd, view)?;
                rig.device.raw.cmd_end_render_pass(cmd);
                Ok(())
            });
            frame.unwrap();
            self.particles.remove_pass(pass).unwrap();
        }
        self.picture().unwrap()
    }

    /// Draws a frame, and then some content against its depth. The image for that starts as zeros, but for the blue of one of motion
    /// vectors, which is ½.
    pub fn content(&mut self, content: Content, seconds: f32) -> Picture {
        let spec = self.screen.spec;
        let image = HostImage::new(
            self,
            spec.color,
            [spec.extent.width, spec.extent.height, 1, 1],
            vk::ImageLayout::GENERAL,
            bytemuck::cast_slice(&[0, 0, if content == Content::MotionVectors { 0x3800_u16 } else { 0 }, 0]),
        );
        let depth = TargetImage::new(
            self.screen.depth.as_ref().unwrap().raw,
            spec.depth.unwrap(),
            vk::ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        );
        let desc =
            TargetDesc::new(image.target(), spec.extent).with_depth(depth).with_samples(spec.sample_count());
        // SAFETY: the images are as described, and the target is removed before its image is destroyed.
        unsafe {
            let target = self.particles.add_target(&desc.with_content(content)).unwrap();
            let frame = self.frame(seconds, |rig, cmd| {
                rig.record_views(cmd, &[(rig.camera, rig.particles.settings())])?;
                Ok(rig.particles.render(cmd, &rig.camera, target, &mut rig.memory)?)
            });
            frame.and(self.particles.remove_target(target).map_err(Into::into)).unwrap();
        }
        (image.picture(self, 0), image.destroy(self)).0
    }
}
