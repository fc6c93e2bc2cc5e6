//! The pins that each protocol has.

use Kind::{Bit, Optional, Typed, Word};

pub struct Protocol {
    /// Its module in `neckboard_bench`.
    pub module: &'static str,
    /// The struct in that module.
    pub record: &'static str,
    /// What a bare prefix is followed by, before each role.
    pub infix: &'static str,
    /// The pins that the sender or master drives. The first tells which way the design's port points.
    pub along: &'static [Role],
    pub against: &'static [Role],
    /// Pins of the protocol that the agents neither drive nor check.
    pub unsupported: &'static [&'static str],
    /// Fields of `Pins` that start as `false`.
    pub flags: &'static [&'static str],
}

/// A field of `Pins`.
pub type Role = (&'static str, Kind);

#[derive(Clone, Copy)]
pub enum Kind {
    Bit,
    Word,
    /// It keeps its pin's own type.
    Typed,
    /// With the part of its name that another spelling would have too.
    Optional(&'static str),
}

pub const STREAM: Protocol = Protocol {
    module: "stream",
    record: "Pins",
    infix: "t",
    along: &[("valid", Bit), ("data", Typed), ("last", Optional("last")), ("keep", Optional("keep"))],
    against: &[("ready", Bit)],
    unsupported: &["strb", "user", "id", "dest"],
    flags: &[],
};

pub const AXI_LITE: Protocol = Protocol {
    module: "axi_lite",
    record: "Pins",
    infix: "",
    along: &[
        ("awvalid", Bit),
        ("awaddr", Word),
        ("awprot", Optional("wprot")),
        ("wvalid", Bit),
        ("wdata", Word),
        ("wstrb", Optional("strb")),
        ("bready", Bit),
        ("arvalid", Bit),
        ("araddr", Word),
        ("arprot", Optional("rprot")),
        ("rready", Bit),
    ],
    against: &[
        ("awready", Bit),
        ("wready", Bit),
        ("bvalid", Bit),
        ("bresp", Optional("bresp")),
        ("arready", Bit),
        ("rvalid", Bit),
        ("rdata", Word),
        ("rresp", Optional("rresp")),
    ],
    unsupported: &["awlen", "arlen", "awid", "arid"],
    flags: &[],
};

pub const APB: Protocol = Protocol {
    module: "apb",
    record: "Pins",
    infix: "",
    along: &[
        ("psel", Bit),
        ("penable", Bit),
        ("pwrite", Bit),
        ("paddr", Word),
        ("pwdata", Word),
        ("pstrb", Optional("strb")),
        ("pprot", Optional("prot")),
    ],
    against: &[("pready", Bit), ("prdata", Word), ("pslverr", Optional("verr"))],
    unsupported: &[],
    flags: &[],
};

pub const WISHBONE: Protocol = Protocol {
    module: "wishbone",
    record: "Pins",
    infix: "",
    along: &[("cyc", Bit), ("stb", Bit), ("we", Bit), ("adr", Word), ("dat_w", Word), ("sel", Optional("sel"))],
    against: &[("ack", Bit), ("dat_r", Word), ("err", Optional("err")), ("stall", Optional("stall"))],
    unsupported: &["rty", "cti", "bte"],
    flags: &["is_pipelined", "has_word_addresses"],
};

pub const UART: Protocol = Protocol {
    module: "uart",
    record: "Pins",
    infix: "",
    along: &[("tx", Typed)],
    against: &[("rx", Typed)],
    unsupported: &["rts", "cts"],
    flags: &[],
};

pub const I2C: Protocol = Protocol {
    module: "i2c",
    record: "Pins",
    infix: "",
    along: &[("scl_oe", Typed), ("sda_oe", Typed)],
    against: &[("scl", Typed), ("sda", Typed)],
    unsupported: &[],
    flags: &["is_active_low"],
};

pub const I2C_PADS: Protocol = Protocol {
    module: "i2c",
    record: "Pads",
    infix: "",
    along: &[("scl", Typed), ("sda", Typed)],
    against: &[],
    unsupported: &[],
    flags: &[],
};
