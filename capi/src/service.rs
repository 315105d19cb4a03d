//! The services that C holds by number, and how calls from any thread take turns on one.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::ffi::{CString, c_char, c_void};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::thread::LocalKey;
use std::time::Duration;

use ash_particles::{
    Allocator, InstanceId, Loader, LocalLight, ParticleEvent, Particles, PipelineCreation, PreparedView,
    Settings,
};

use crate::handles::{AshpPreparedView, AshpService};
use crate::pointers::{CValue, Out};
use crate::result::{
    ASHP_ERROR_INTERNAL, ASHP_ERROR_STALE, AshpResult, Failure, Result, guard, guard_and_report,
};

/// The services that exist. C holds a key of this map and no pointer, so a call on a destroyed service is a mere error.
static SERVICES: RwLock<BTreeMap<u64, Arc<Service>>> = RwLock::new(BTreeMap::new());

thread_local! {
    /// Whether this thread is inside a call on a service. If it makes another call then, that comes from a callback.
    static IS_IN_CALL: Cell<bool> = const { Cell::new(false) };
    static HAS_TURN: Cell<bool> = const { Cell::new(false) };
    static IS_REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// Sets one of those flags until it is dropped.
struct Raised(&'static LocalKey<Cell<bool>>, bool);

impl Raised {
    fn new(flag: &'static LocalKey<Cell<bool>>) -> Self {
        Self(flag, flag.replace(true))
    }
}

impl Drop for Raised {
    fn drop(&mut self) {
        self.0.set(self.1);
    }
}

/// A number for a handle, which is never 0 and never comes again.
pub fn fresh_id() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

pub type AshpErrorFn =
    unsafe extern "C" fn(user_data: *mut c_void, result: AshpResult, message: *const c_char);

/// The host's callback for errors, if it gave one.
#[derive(Clone, Copy)]
pub struct Reporter(pub Option<AshpErrorFn>, pub *mut c_void);

// SAFETY: the header says that the callback runs on whichever thread has the error.
unsafe impl Send for Reporter {}
// SAFETY: the same rule lets it run on several threads at once.
unsafe impl Sync for Reporter {}

impl Reporter {
    pub fn report(self, result: AshpResult, message: &CString) {
        if let Some(callback) = self.0.filter(|_| !IS_REPORTING.get()) {
            let _reporting = Raised::new(&IS_REPORTING);
            // SAFETY: the host gave the callback with this data, and the message outlives the call.
            unsafe { callback(self.1, result, message.as_ptr()) };
        }
    }
}

/// The part of a service that threads can use at the same time.
pub struct Service {
    pub loader: Loader,
    pub pipeline_creation: PipelineCreation,
    reporter: Reporter,
    state: Mutex<State>,
}

/// The part of a service that one call at a time has.
pub struct State {
    pub particles: Particles,
    pub allocator: Box<dyn Allocator + Send>,
    /// The settings that the service started with, which are the defaults of `AshpSettings`.
    pub first_settings: Settings,
    pub has_debug_views: bool,
    /// The events that have been taken from `particles`, and that C has not asked for yet.
    pub events: VecDeque<ParticleEvent>,
    /// The views that have been prepared in this frame.
    pub prepared: Vec<(AshpPreparedView, PreparedView)>,
    /// The lights that C is going through, as they were when it asked for the first.
    pub lights: Vec<(InstanceId, LocalLight)>,
}

impl Service {
    pub fn register(
        particles: Particles,
        allocator: Box<dyn Allocator + Send>,
        pipeline_creation: PipelineCreation,
        has_debug_views: bool,
        reporter: Reporter,
    ) -> AshpService {
        let (loader, first_settings): (Loader, Settings) = (particles.loader(), particles.settings());
        let state = State {
            particles,
            allocator,
            first_settings,
            has_debug_views,
            events: VecDeque::new(),
            prepared: Vec::new(),
            lights: Vec::new(),
        };
        let (id, service) =
            (fresh_id(), Self { loader, pipeline_creation, reporter, state: Mutex::new(state) });
        SERVICES.write().unwrap_or_else(PoisonError::into_inner).insert(id, Arc::new(service));
        AshpService { id }
    }

    /// Waits for the other calls on the service, and then runs `body`. If that panics, every later turn is refused.
    pub fn turn<T>(&self, body: impl FnOnce(&mut State) -> Result<T>) -> Result<T> {
        let broken = |_| {
            Failure::new(
                ASHP_ERROR_INTERNAL,
                "an earlier call met a bug, so the service can only be destroyed",
            )
        };
        let _turn = Raised::new(&HAS_TURN);
        body(&mut *self.state.lock().map_err(broken)?)
    }
}

impl AshpService {
    fn stale(self) -> Failure {
        let cause: &str = if self.id == 0 { "is 0, which names nothing" } else { "has been destroyed" };
        Failure::new(ASHP_ERROR_STALE, format!("the AshpService {cause}"))
    }

    /// Runs the body of an exported function beside other threads' calls. It takes a [turn](Service::turn) where it needs one.
    pub fn background(self, function: &str, body: impl FnOnce(&Service) -> Result) -> AshpResult {
        if HAS_TURN.get() {
            return guard(function, || {
                Err(Failure::invalid("an allocator's callback cannot call the library"))
            });
        }
        let service: Option<Arc<Service>> =
            SERVICES.read().unwrap_or_else(PoisonError::into_inner).get(&self.id).cloned();
        let Some(service) = service else { return guard(function, || Err(self.stale())) };
        let _call = Raised::new(&IS_IN_CALL);
        guard_and_report(
            function,
            || body(&service),
            |result, message| service.reporter.report(result, message),
        )
    }

    /// Runs the whole body of an exported function in one turn.
    pub fn turn(self, function: &str, body: impl FnOnce(&mut State) -> Result) -> AshpResult {
        self.background(function, |service| service.turn(body))
    }

    /// As [`turn`](Self::turn), for a function that needs only the Rust library's service.
    pub fn call(self, function: &str, body: impl FnOnce(&mut Particles) -> Result) -> AshpResult {
        self.turn(function, |state| body(&mut state.particles))
    }

    /// As [`call`](Self::call), for a function that makes a handle.
    pub fn make<H: CValue + From<Id>, Id>(
        self,
        function: &str,
        handle: Out<H>,
        body: impl FnOnce(&mut Particles) -> Result<Id>,
    ) -> AshpResult {
        handle.clear();
        self.call(function, |particles| {
            let slot = handle.required("the pointer to the handle")?;
            body(particles).map(|id| slot.set(id.into()))
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_destroy_service(service: AshpService) -> AshpResult {
    guard("ashp_destroy_service", || {
        if IS_IN_CALL.get() {
            return Err(Failure::invalid("a callback cannot destroy a service"));
        }
        let removed: Option<Arc<Service>> =
            SERVICES.write().unwrap_or_else(PoisonError::into_inner).remove(&service.id);
        let mut shared: Arc<Service> = removed.ok_or_else(|| service.stale())?;
        // No new call can find it now, so this ends with the calls that are under way.
        let whole: Service = loop {
            match Arc::try_unwrap(shared) {
                Ok(whole) => break whole,
                Err(in_use) => shared = in_use,
            }
            std::thread::sleep(Duration::from_millis(1));
        };
        let State { particles, mut allocator, .. } =
            whole.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the header requires that the service's command buffers have finished.
        unsafe { particles.destroy(&mut *allocator) };
        Ok(())
    })
}
