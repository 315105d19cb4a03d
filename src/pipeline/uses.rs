//! What the host declares that its views will use.

use super::{DebugView, DepthOrder, Technique};
use crate::{Error, Result};

const TECHNIQUES: [Technique; 5] =
    [Technique::Auto, Technique::Full, Technique::Low, Technique::Nearest, Technique::Mixed];
const DEBUG_VIEWS: [DebugView; 4] =
    [DebugView::SmallTarget, DebugView::SmallDepth, DebugView::EdgeMask, DebugView::Overdraw];
const DEPTH_ORDERS: [DepthOrder; 2] = [DepthOrder::Standard, DepthOrder::Reversed];

/// The ways of drawing that a host will use, for [`Config::with_uses`](crate::Config::with_uses). No pipeline is made for
/// any other, and settings or cameras that ask for another are refused.
///
/// The default is all of them. Each method narrows one choice, and leaves the others as they are.
///
/// ```
/// use ash_particles::{Config, DepthOrder, Technique, Uses};
///
/// let uses = Uses::default()
///     .with_depth_order(DepthOrder::Reversed)
///     .with_techniques(&[Technique::Auto])
///     .with_debug_views(&[]);
/// let config = Config::new(2).with_uses(uses);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uses {
    depth_orders: [Option<DepthOrder>; DEPTH_ORDERS.len()],
    techniques: [Option<Technique>; TECHNIQUES.len()],
    debug_views: [Option<DebugView>; DEBUG_VIEWS.len()],
    /// The technique that the service starts with.
    pub(crate) first_technique: Technique,
    pub(crate) splats: bool,
}

impl Default for Uses {
    fn default() -> Self {
        Self {
            depth_orders: DEPTH_ORDERS.map(Some),
            techniques: TECHNIQUES.map(Some),
            debug_views: DEBUG_VIEWS.map(Some),
            first_technique: Technique::Auto,
            splats: true,
        }
    }
}

impl Uses {
    /// Declares that every camera which tests against a depth buffer has this order, those of shadow maps too.
    #[must_use]
    pub fn with_depth_order(self, order: DepthOrder) -> Self {
        Self { depth_orders: only(DEPTH_ORDERS, &[order]), ..self }
    }

    /// Declares the values that [`Settings::technique`](crate::Settings::technique) will have. The service starts with the
    /// first. `Full` is always allowed, since sharp kinds need its pipelines anyway.
    #[must_use]
    pub fn with_techniques(self, techniques: &[Technique]) -> Self {
        let allowed = [techniques, &[Technique::Full]].concat();
        Self { techniques: only(TECHNIQUES, &allowed), first_technique: allowed[0], ..self }
    }

    /// Declares the views that [`Settings::debug_view`](crate::Settings::debug_view) will show.
    #[must_use]
    pub fn with_debug_views(self, views: &[DebugView]) -> Self {
        Self { debug_views: only(DEBUG_VIEWS, views), ..self }
    }

    /// Declares whether [`Settings::splat`](crate::Settings::splat) will ever be on. The service starts with this value.
    #[must_use]
    pub fn with_splat(self, splat: bool) -> Self {
        Self { splats: splat, ..self }
    }

    pub(super) fn depth_orders(self) -> impl Iterator<Item = DepthOrder> {
        self.depth_orders.into_iter().flatten()
    }

    pub(super) fn techniques(self) -> impl Iterator<Item = Technique> {
        self.techniques.into_iter().flatten()
    }

    pub(super) fn debug_views(self) -> impl Iterator<Item = DebugView> {
        self.debug_views.into_iter().flatten()
    }

    pub(crate) fn check_settings(
        &self,
        technique: Technique,
        view: Option<DebugView>,
        splat: bool,
    ) -> Result<()> {
        declared(self.techniques.contains(&Some(technique)), format_args!("the technique {technique:?}"))?;
        declared(self.splats || !splat, format_args!("splatting"))?;
        view.map_or(Ok(()), |view| {
            declared(self.debug_views.contains(&Some(view)), format_args!("the debug view {view:?}"))
        })
    }

    pub(crate) fn check_depth_order(&self, order: DepthOrder) -> Result<()> {
        declared(
            self.depth_orders.contains(&Some(order)),
            format_args!("the camera's depth order, {order:?},"),
        )
    }
}

fn only<T: Copy + PartialEq, const N: usize>(all: [T; N], wanted: &[T]) -> [Option<T>; N] {
    all.map(|choice| wanted.contains(&choice).then_some(choice))
}

fn declared(is_declared: bool, what: std::fmt::Arguments) -> Result<()> {
    if is_declared {
        Ok(())
    } else {
        Err(Error::Invalid(format!("{what} was not declared in `Config::uses`")))
    }
}
