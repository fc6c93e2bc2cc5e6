//! AXI4-Lite's pins.

/// AXI4-Lite's pins, as `axi_lite_pins!` finds them.
///
/// The master drives each `M` and the slave each `S`. One is `Input<u64>` and the other `Output<u64>`, and `into`
/// widens a narrower pin.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the protocol names them")]
pub struct Pins<M, S> {
    /// The agent's name in failures, cover bins and waves.
    pub name: &'static str,
    pub awvalid: M,
    pub awready: S,
    pub awaddr: M,
    pub awprot: Option<M>,
    pub wvalid: M,
    pub wready: S,
    pub wdata: M,
    pub wstrb: Option<M>,
    pub bvalid: S,
    pub bready: M,
    pub bresp: Option<S>,
    pub arvalid: M,
    pub arready: S,
    pub araddr: M,
    pub arprot: Option<M>,
    pub rvalid: S,
    pub rready: M,
    pub rdata: S,
    pub rresp: Option<S>,
}
