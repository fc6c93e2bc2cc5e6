//! The one place where anything is written for users: the terminal, files, and the folder that holds them.

mod file;
mod folder;
mod ledger;
mod scratch;
pub mod streams;

pub use file::{Draft, is_lost_file, lost_file, replace, save_beside};
pub use folder::OutFolder;
