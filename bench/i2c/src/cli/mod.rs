//! The subcommands for scripts and captures.

mod decode;
mod replay;
mod script;
mod simulation;

pub use decode::DecodeArgs;
pub use replay::ReplayArgs;
pub use script::ScriptArgs;
