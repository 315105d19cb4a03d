//! Reading an effect from the disk, from memory or through the host's callbacks.

use std::cell::Cell;
use std::ffi::{CString, c_char, c_void};
use std::{fs, io};

use ash_particles::Effect;

use crate::pointers::{Text, c_structs};
use crate::result::{ASHP_ERROR_NOT_FOUND, ASHP_OK, AshpResult, Failure, Result};

/// No file that an effect can use is larger.
const MAX_FILE_BYTES: usize = 1 << 30;

/// What messages call an effect from memory that was given no path.
const NAME_IN_MEMORY: &str = "memory.toml";

type AshpReadFileFn = unsafe extern "C" fn(
    user_data: *mut c_void,
    name: *const c_char,
    data: *mut *const c_void,
    size: *mut usize,
) -> AshpResult;
type AshpReleaseFileFn = unsafe extern "C" fn(user_data: *mut c_void, data: *const c_void, size: usize);

c_structs! {
    pub struct AshpEffectSource {
        shipped: Text,
        path: Text,
        data: *const c_void,
        data_size: usize,
        read_file: Option<AshpReadFileFn>,
        release_file: Option<AshpReleaseFileFn>,
        user_data: *mut c_void,
    }
}

impl AshpEffectSource {
    pub fn read(&self) -> Result<Effect> {
        let has_data: bool = !self.data.is_null() || self.data_size != 0;
        let name: &str = match (self.shipped.optional("shipped")?, self.path.optional("path")?, has_data) {
            (Some(name), None, false) => return Ok(Effect::shipped(name)?),
            (None, Some(path), false) if self.read_file.is_none() => return Ok(Effect::from_file(path)?),
            (None, Some(path), _) => path,
            (None, None, true) => NAME_IN_MEMORY,
            (None, None, false) => {
                return Err(Failure::invalid("the source has none of `shipped`, `path` and `data`"));
            }
            (Some(_), ..) => {
                return Err(Failure::invalid("the source has `shipped`, so it can have no `path` or `data`"));
            }
        };
        // SAFETY: the header requires that `data` has so many bytes.
        let data = has_data.then(|| unsafe { copied(self.data, self.data_size) }).transpose();
        // The effect's own file is the first that is asked for.
        let data: Cell<Option<Vec<u8>>> =
            Cell::new(data.map_err(|cause| Failure::invalid(cause.to_string()))?);
        Ok(Effect::from_resolver(name, &|name: &str| data.take().map_or_else(|| self.read_file(name), Ok))?)
    }

    fn read_file(&self, name: &str) -> io::Result<Vec<u8>> {
        let Some(read_file) = self.read_file else { return read_from_disk(name) };
        let (name, mut data, mut size): (CString, *const c_void, usize) =
            (CString::new(name)?, std::ptr::null(), 0);
        // SAFETY: the host gave the callback with this data, and all the arguments outlive the call.
        match unsafe { read_file(self.user_data, name.as_ptr(), &mut data, &mut size) } {
            ASHP_OK => {}
            ASHP_ERROR_NOT_FOUND => {
                return Err(io::Error::new(io::ErrorKind::NotFound, "`read_file` did not find it"));
            }
            AshpResult(other) => {
                return Err(io::Error::other(format!("`read_file` gave the result {other}")));
            }
        }
        // SAFETY: the header requires that what the callback gave is valid until it is released.
        let bytes: io::Result<Vec<u8>> = unsafe { copied(data, size) };
        if let Some(release_file) = self.release_file {
            // SAFETY: the host gave the callback with this data, and the file is one of its own.
            unsafe { release_file(self.user_data, data, size) };
        }
        bytes
    }
}

/// # Safety
/// `data` must be null, or have `size` bytes.
unsafe fn copied(data: *const c_void, size: usize) -> io::Result<Vec<u8>> {
    match size {
        0 => Ok(Vec::new()),
        _ if data.is_null() => Err(io::Error::other(format!("`data` is null, but its size is {size}"))),
        // SAFETY: passed on from the caller.
        1..=MAX_FILE_BYTES => Ok(unsafe { std::slice::from_raw_parts(data.cast::<u8>(), size) }.to_vec()),
        _ => Err(too_large(size as u64)),
    }
}

/// Reads a file, unless it is something that might never end.
fn read_from_disk(name: &str) -> io::Result<Vec<u8>> {
    match fs::metadata(name)? {
        metadata if !metadata.is_file() => Err(io::Error::other("it is not a regular file")),
        metadata if metadata.len() > MAX_FILE_BYTES as u64 => Err(too_large(metadata.len())),
        _ => fs::read(name),
    }
}

fn too_large(size: u64) -> io::Error {
    io::Error::other(format!("the file has {size} bytes, but the limit is {MAX_FILE_BYTES}"))
}
