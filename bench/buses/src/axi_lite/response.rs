//! The codes on BRESP and RRESP.

use crate::agent::Error;

pub const OKAY: u64 = 0;
pub const EXOKAY: u64 = 1;
const SLVERR: u64 = 2;
const DECERR: u64 = 3;

pub fn decode(code: u64) -> Result<(), Error> {
    match code {
        SLVERR => Err(Error::Slave),
        DECERR => Err(Error::Decode),
        _ => Ok(()),
    }
}

pub fn encode(error: Option<Error>) -> u64 {
    error.map_or(OKAY, |error| if error == Error::Decode { DECERR } else { SLVERR })
}
