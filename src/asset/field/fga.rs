//! FGA: text, of three counts, the least corner, the greatest corner, and then a vector for each cell.

use glam::Vec3;

use super::VectorGrid;
use super::grid::check_size;
use crate::{Error, Result};

/// `text` has line feeds alone. They and spaces part numbers as commas do.
pub fn read(text: &str) -> Result<VectorGrid> {
    let is_gap = |letter: char| letter == ',' || letter == '\0' || letter.is_whitespace();
    let words =
        (1..).zip(text.lines()).flat_map(|(line, text)| text.split(is_gap).map(move |word| (line, word)));
    let mut numbers = words.filter(|(_, word)| !word.is_empty()).map(|(line, word)| {
        word.parse::<f32>().map_err(|_| {
            let start: String = word.chars().take(20).collect();
            Error::Effect { file: None, line: Some(line), message: format!("{start:?} is not a number") }
        })
    });
    let mut vector = || -> Result<Option<Vec3>> {
        let mut next = || numbers.next().transpose();
        Ok(next()?.zip(next()?).zip(next()?).map(|((x, y), z)| Vec3::new(x, y, z)))
    };

    let (Some(counts), Some(min), Some(max)) = (vector()?, vector()?, vector()?) else {
        return Err(Error::effect("is neither FGA nor VF: an FGA file starts with nine numbers"));
    };
    if counts.as_uvec3().as_vec3() != counts {
        return Err(Error::effect(format!(
            "starts with the counts {counts}, but they must be whole numbers"
        )));
    }
    let (cells, mut values) = (check_size(counts.as_uvec3())?, Vec::new());
    while values.len() < cells {
        let early = || Error::damaged(format!("it ends after {} of its {cells} vectors", values.len()));
        values.push(vector()?.ok_or_else(early)?);
    }
    if numbers.next().is_some() {
        return Err(Error::damaged(format!(
            "it goes on after its {cells} vectors; are its decimal points commas?"
        )));
    }
    Ok(VectorGrid { is_z_up: true, ..VectorGrid::new(counts.as_uvec3(), [min, max], values)? })
}
