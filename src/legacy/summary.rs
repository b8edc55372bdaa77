//! What is known of a march once it has ended.

/// How a finished march went.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Summary {
    /// `XT`: where the layer turned turbulent, ft. The original always finds one.
    pub transition: Option<f64>,
    /// `IPS`: the steps between printed stations.
    pub print_interval: i64,
    /// `I` at the end.
    pub steps: u32,
    /// How many times DTFRMX failed.
    pub delta_errors: u64,
    /// How many lines PROCOM wrote to `fort.1`.
    pub gas_faults: u64,
    /// Whether the print counter was past its mark from the start.
    pub print_counter_stalled: bool,
}
