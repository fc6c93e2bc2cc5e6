//! Transfers that a caller spells out bit by bit.

use super::master::{Master, Nack};

impl Master {
    /// Holds the bus while `messages` runs, and then sends the STOP.
    pub(crate) async fn framed(&self, messages: impl AsyncFnOnce() -> Result<(), Nack>) -> Result<(), Nack> {
        let turn = self.take_turn().await;
        let result = messages().await;
        self.finish(turn, result).await
    }
}
