//! APB's pins.

/// APB's pins, as `apb_pins!` finds them.
///
/// The master drives each `M` and the slave each `S`. One is `Input<u64>` and the other `Output<u64>`, and `into`
/// widens a narrower pin.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the protocol names them")]
pub struct Pins<M, S> {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    pub psel: M,
    pub penable: M,
    pub pwrite: M,
    pub paddr: M,
    pub pwdata: M,
    pub pstrb: Option<M>,
    pub pprot: Option<M>,
    pub pready: S,
    pub prdata: S,
    pub pslverr: Option<S>,
}
