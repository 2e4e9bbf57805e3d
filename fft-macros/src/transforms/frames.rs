//! A loop around a whole program, for a batch whose frames go through it one at a time.

use crate::spec::{Batch, Output};
use fft_codegen::passes::Edge;
use fft_codegen::program::{Base, Buffer, Command, Program};

#[derive(Clone, Copy)]
pub struct Frames {
    pub count: usize,
    /// From one frame to the next, in the input and in the output.
    pitches: [isize; 2],
    /// Whether the threads share the frames.
    pub parallel: bool,
}

impl Frames {
    pub const ONE: Self = Self { count: 1, pitches: [0; 2], parallel: false };

    pub fn new(Batch { outer, inner }: Batch, edges: [&Edge; 2]) -> Self {
        let pitch = |edge: &Edge| match inner {
            1 => edge.translate(edge.kept.len() as isize),
            _ if edge.output == Output::Complex => edge.element(),
            _ => 1,
        };
        Self { count: outer * inner, pitches: edges.map(pitch), parallel: false }
    }

    pub fn around(self, Program { mut commands, scratch, local }: Program) -> Program {
        if self.count == 1 {
            return Program { commands, scratch, local };
        }
        self.enclose(&mut commands, local);
        let commands = vec![Command::Repeat { counts: vec![self.count], parallel: self.parallel, body: commands }];
        match self.parallel {
            true => Program { commands, scratch: 0, local: (local + scratch).next_multiple_of(16) },
            false => Program { commands, scratch, local },
        }
    }

    fn enclose(self, commands: &mut [Command], local: usize) {
        for command in commands {
            match command {
                Command::Repeat { body, .. } => self.enclose(body, local),
                Command::Rescale(_) => {}
                Command::Call { arguments, .. } => arguments.iter_mut().for_each(|pointer| {
                    let pitch = match pointer.base {
                        Base::Buffer(Buffer::Input) => self.pitches[0],
                        Base::Buffer(Buffer::Output) => self.pitches[1],
                        _ => 0,
                    };
                    pointer.strides.insert(0, pitch);
                    if self.parallel && pointer.base == Base::Buffer(Buffer::Scratch) {
                        (pointer.base, pointer.offset) = (Base::Buffer(Buffer::Local), pointer.offset + local as isize);
                    }
                }),
            }
        }
    }
}
