//! APB3 and APB4.
//!
//! Besides the rules of every [`Monitor`], it has these:
//!
//! | Rule | Says |
//! |---|---|
//! | `setup_first` | PENABLE is low in a transfer's first cycle |
//! | `access_follows_setup` | It is high in all the others |
//! | `no_strobes_in_read` | PSTRB is 0 in a read |

mod checker;
mod master;
mod memory;
mod pins;

pub use crate::agent::api::*;
pub use pins::Pins;
