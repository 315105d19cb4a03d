//! Runs the example under the validation layer, and checks its picture.

use std::io::BufReader;
use std::process::Command;

#[test]
fn one_fire_burns_before_the_wall_and_the_other_is_hidden_behind_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fire.png");
    for device in ["llvmpipe", "swiftshader"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_embed_vulkano"));
        command.args(["--device", device, "--output"]).arg(&path).env("VK_LOADER_DEBUG", "layer");
        command.env("VK_INSTANCE_LAYERS", "VK_LAYER_KHRONOS_validation");
        // Vulkano asks each device about all its extensions, and SwiftShader has some that are newer than Debian's layer.
        command.env("VK_LAYER_MESSAGE_ID_FILTER", "VUID-VkPhysicalDeviceProperties2-pNext-pNext");
        let output = command
            .env("VK_LAYER_ENABLES", "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT")
            .output()
            .unwrap();
        let [said, log] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        assert!(output.status.success() && log.contains("libVkLayer_khronos_validation"), "{log}");
        assert!(
            said.starts_with("Compute path")
                && said.contains("400 particles")
                && !said.contains("Validation"),
            "{said}"
        );

        let mut reader =
            png::Decoder::new(BufReader::new(std::fs::File::open(&path).unwrap())).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut bytes).unwrap();
        let pixel = |x: usize, y: usize| &bytes[4 * (y * 512 + x)..][..3];
        assert!(matches!(pixel(332, 240), [250..=255, 200..=255, _]), "{:?}", pixel(332, 240));
        assert!((0..384).all(|y| (0..220).all(|x| pixel(x, y) == pixel(0, 0))));
    }
}
