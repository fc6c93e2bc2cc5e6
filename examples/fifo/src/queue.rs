//! What the FIFO must do.

use neckboard_bench::model::Model;
use std::collections::VecDeque;

pub struct Queue {
    pub depth: usize,
    pub words: VecDeque<u8>,
}

pub struct Inputs {
    pub clear: bool,
    pub push: bool,
    pub word: u8,
    pub pop: bool,
}

pub struct Outputs {
    pub word: Option<u8>,
    pub full: bool,
    pub level: u8,
}

impl Model for Queue {
    type Inputs = Inputs;
    type Outputs = Outputs;

    fn cycle(&mut self, _now: u64, inputs: &Inputs) -> Outputs {
        let full = self.words.len() == self.depth;
        let outputs = Outputs { word: self.words.front().copied(), full, level: self.words.len() as u8 };
        if inputs.pop {
            self.words.pop_front();
        }
        if inputs.push && !full {
            self.words.push_back(inputs.word);
        }
        if inputs.clear {
            self.words.clear();
        }
        outputs
    }
}
