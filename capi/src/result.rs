//! Results and their messages, and the guard that keeps a panic from reaching C.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::io::ErrorKind;
use std::panic::{AssertUnwindSafe, catch_unwind};

use ash_particles::Error;
use ash_particles::ash::vk;

const ASHP_VERSION: u32 = 1;

/// A result as C sees it. A callback can return any number, so this is not an enum.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AshpResult(pub i32);

pub const ASHP_OK: AshpResult = AshpResult(0);
pub const ASHP_END: AshpResult = AshpResult(1);
pub const ASHP_ERROR_INVALID: AshpResult = AshpResult(-1);
pub const ASHP_ERROR_STALE: AshpResult = AshpResult(-2);
pub const ASHP_ERROR_EFFECT: AshpResult = AshpResult(-3);
pub const ASHP_ERROR_NOT_FOUND: AshpResult = AshpResult(-4);
pub const ASHP_ERROR_IO: AshpResult = AshpResult(-5);
pub const ASHP_ERROR_UNSUPPORTED: AshpResult = AshpResult(-6);
pub const ASHP_ERROR_LIMIT: AshpResult = AshpResult(-7);
pub const ASHP_ERROR_OUT_OF_MEMORY: AshpResult = AshpResult(-8);
pub const ASHP_ERROR_VULKAN: AshpResult = AshpResult(-9);
pub const ASHP_ERROR_INTERNAL: AshpResult = AshpResult(-10);

pub type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a call gives something else than `ASHP_OK`.
#[derive(Debug)]
pub struct Failure {
    pub result: AshpResult,
    pub message: String,
}

impl Failure {
    /// Says that a list has no further element. It is not reported as an error.
    pub const END: Self = Self { result: ASHP_END, message: String::new() };

    pub fn new(result: AshpResult, message: impl Into<String>) -> Self {
        Self { result, message: message.into() }
    }

    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new(ASHP_ERROR_INVALID, message)
    }

    fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let text: Option<&str> =
            payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        Self::new(ASHP_ERROR_INTERNAL, format!("the library has a bug: {}", text.unwrap_or("it panicked")))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let result: AshpResult = match &error {
            Error::Effect { .. } => ASHP_ERROR_EFFECT,
            Error::Io { cause, .. } if cause.kind() == ErrorKind::NotFound => ASHP_ERROR_NOT_FOUND,
            Error::Io { .. } => ASHP_ERROR_IO,
            Error::Stale(_) => ASHP_ERROR_STALE,
            Error::Unsupported(_) => ASHP_ERROR_UNSUPPORTED,
            Error::Limit { .. } => ASHP_ERROR_LIMIT,
            Error::Allocation { .. }
            | Error::Vulkan(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY) => {
                ASHP_ERROR_OUT_OF_MEMORY
            }
            Error::Vulkan(_) => ASHP_ERROR_VULKAN,
            _ => ASHP_ERROR_INVALID,
        };
        Self::new(result, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs the body of the exported `function`. An error or a panic becomes this thread's last error, and `report` then hears of it.
pub fn guard_and_report(
    function: &str,
    body: impl FnOnce() -> Result,
    report: impl FnOnce(AshpResult, &CString),
) -> AshpResult {
    let outcome: Result =
        catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| Err(Failure::of_panic(&*payload)));
    let Err(Failure { result, message }) = outcome else { return ASHP_OK };
    if result != ASHP_END {
        let message: CString =
            CString::new(format!("{function}: {message}").replace('\0', "\\0")).unwrap_or_default();
        report(result, &message);
        // A destructor of the host's may call the library after this thread's variables are gone.
        let _ = LAST_ERROR.try_with(|last| last.replace(message));
    }
    result
}

/// As [`guard_and_report`], for a function that has no service to report to.
pub fn guard(function: &str, body: impl FnOnce() -> Result) -> AshpResult {
    guard_and_report(function, body, |_, _| {})
}

#[unsafe(no_mangle)]
extern "C" fn ashp_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn ashp_version() -> u32 {
    ASHP_VERSION
}

#[cfg(test)]
mod tests {
    use super::{ASHP_ERROR_INTERNAL, LAST_ERROR, guard};

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        let result = guard("ashp_test", || std::panic::resume_unwind(Box::new(String::from("a\0b"))));
        assert_eq!(result, ASHP_ERROR_INTERNAL);
        LAST_ERROR
            .with_borrow(|last| assert_eq!(last.as_c_str(), c"ashp_test: the library has a bug: a\\0b"));
    }
}
