//! OpenEXR files, whose channels may have any names, in any number of layers.

use std::collections::{BTreeMap, HashSet};
use std::io::Cursor;

use exr::meta::MetaData;
use exr::meta::header::Header;
use exr::prelude::{ReadChannels, ReadLayers, ReadSpecificChannel, Text, Vec2};

use super::pixels::Pixels;
use super::{Alpha, Image};
use crate::{Error, Result};

/// Reads what the file shows in its display window, from the layer that is most like a colour picture.
pub fn decode(bytes: &[u8]) -> Result<Image> {
    let headers = MetaData::read_from_buffered(Cursor::new(bytes), false).map_err(explain)?.headers;
    let flat = || headers.iter().filter(|header| !header.deep);
    let layers =
        flat().flat_map(|header| Layer::all_in(header).into_iter().map(move |layer| (layer, header)));
    // The reader takes the first part that has the channel it is asked for, so a later one of that name is out of its reach.
    let mut names = HashSet::new();
    let layers = layers.filter(|(layer, _)| names.insert(layer.channels[0].clone()));
    let Some((Layer { channels, is_grey, .. }, header)) = layers.min_by_key(|(layer, _)| layer.rank) else {
        return Err(unsupported(
            "it has only deep data, luminance with chroma, or channels that are no colours",
        ));
    };
    let window = header.shared_attributes.display_window;
    let sides = |size: Vec2<usize>| [size.0, size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX));
    Image::check_size(sides(window.size))?;
    flat().try_for_each(|header| Image::check_size(sides(header.layer_size)))?;

    let outside = Pixels::halve([0.0, 0.0, 0.0, f32::from(channels[3].is_none())]);
    let corner = header.own_attributes.layer_position;
    let offset = [
        i64::from(corner.0) - i64::from(window.position.0),
        i64::from(corner.1) - i64::from(window.position.1),
    ];
    let store =
        move |pixels: &mut Vec<_>, place: Vec2<usize>, (red, green, blue, alpha): (f32, f32, f32, f32)| {
            // What lies to the left of the window, or above it, wraps round to beyond it.
            let [x, y] = [place.0 as i64 + offset[0], place.1 as i64 + offset[1]].map(|along| along as u64);
            if x < window.size.0 as u64 && y < window.size.1 as u64 {
                let pixel = if is_grey { [red, red, red, alpha] } else { [red, green, blue, alpha] };
                pixels[y as usize * window.size.0 + x as usize] = Pixels::halve(pixel);
            }
        };
    // The reader wants four different names, and no channel's has a zero byte.
    let [red, green, blue, alpha] = std::array::from_fn(|index| {
        channels[index].clone().unwrap_or_else(|| Text::from_slice_unchecked(&[0, index as u8]))
    });
    let image = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level()
        .specific_channels()
        .required(red)
        .optional(green, 0.0_f32)
        .optional(blue, 0.0_f32)
        .optional(alpha, 1.0_f32)
        .collect_pixels(move |_, _| vec![outside; window.size.area()], store)
        .first_valid_layer()
        .all_attributes()
        .non_parallel()
        .from_buffered(Cursor::new(bytes))
        .map_err(explain)?;
    Ok(Image::of(
        sides(window.size),
        Pixels::Halves(image.layer_data.channel_data.pixels),
        Alpha::Premultiplied,
        None,
    ))
}

/// The channels whose names are the same up to their last dot.
struct Layer {
    /// The full names of red, green, blue and alpha. A grey layer has its one channel in the place of red.
    channels: [Option<Text>; 4],
    is_grey: bool,
    /// The first layer with the lowest is read. Colour counts most, then having no name, then having alpha.
    rank: [bool; 3],
}

impl Layer {
    fn all_in(header: &Header) -> Vec<Self> {
        let mut layers: BTreeMap<String, BTreeMap<String, Text>> = BTreeMap::new();
        for channel in &header.channels.list {
            let name = channel.name.to_string();
            let (layer, own) = name.rsplit_once('.').unwrap_or(("", &name));
            layers.entry(layer.into()).or_default().insert(own.to_uppercase(), channel.name.clone());
        }
        layers.into_iter().filter_map(|(name, channels)| Self::of(&name, channels)).collect()
    }

    /// `None` if the channels, which are listed by the last parts of their names, are no picture.
    fn of(name: &str, mut channels: BTreeMap<String, Text>) -> Option<Self> {
        let alpha = (channels.len() > 1).then(|| channels.remove("A")).flatten();
        let has = |names: &[&str]| names.iter().all(|&name| channels.contains_key(name));
        let colors = [["R", "G", "B"], ["RED", "GREEN", "BLUE"], ["X", "Y", "Z"], ["U", "V", "W"]];
        let color = colors.into_iter().find(|names| has(&names[..2]));
        let [red, green, blue] = match color {
            Some(names) => names.map(|name| channels.remove(name)),
            None if has(&["RY"]) => return None,
            None if has(&["Y"]) => [channels.remove("Y"), None, None],
            None if channels.len() == 1 => [channels.into_values().next(), None, None],
            None => return None,
        };
        let is_grey = color.is_none();
        Some(Self {
            rank: [is_grey, !name.is_empty(), alpha.is_none()],
            channels: [red, green, blue, alpha],
            is_grey,
        })
    }
}

fn explain(error: exr::error::Error) -> Error {
    match error {
        exr::error::Error::NotSupported(what) => unsupported(&what),
        error => Error::damaged(error),
    }
}

fn unsupported(cause: &str) -> Error {
    Error::effect(format!("is a sort of EXR that cannot be decoded ({cause}): save it as plain RGBA"))
}
