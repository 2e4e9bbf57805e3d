//! What a routine is built with: the machine, the kernel's tables, and the routine's own cursors.
//!
//! A *cursor* is a pointer that a routine takes as an argument, and that its loops advance.

use crate::machine::Machine;
use crate::passes::Port;
use crate::program::{Base, Cursor, Routine, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum CodeStyle {
    /// The code has loops, and the shortest tables.
    Compact,
    /// The code has loops, and longer tables where they are faster.
    Fast,
    /// The code has no loops and no tables.
    Unrolled,
    /// Like `Fast`, for code that is only counted and never run. Its tables are empty.
    Counted,
}

/// What all routines of one variant are built with.
pub struct Workshop<'a> {
    pub machine: Machine,
    pub style: CodeStyle,
    /// The tables of the whole kernel, which its variants share.
    pub tables: &'a mut Vec<Table>,
}

/// A routine that has been built, with what a call must pass for each of its cursors.
pub struct Draft {
    pub routine: Routine,
    pub cursors: Cursors,
}

/// Where a cursor starts.
#[derive(Clone, Copy)]
pub enum Argument {
    /// It starts `offset` after the first point of the port at this position, in whichever buffer the call has for that.
    Port { port: usize, imaginary: bool, offset: isize },
    /// It starts at the same place in every call.
    Known { base: Base, offset: isize },
}

/// The cursors of a routine that is being built.
#[derive(Clone, Default)]
pub struct Cursors {
    pub kinds: Vec<Cursor>,
    pub arguments: Vec<Argument>,
    /// For each cursor, what it advances by from one tile to the next along each loop of the pass.
    pub steps: Vec<Vec<isize>>,
}

impl Workshop<'_> {
    /// Adds `table` to the kernel, unless an equal one is there already.
    pub fn table(&mut self, table: Table) -> Base {
        Base::Table(self.tables.iter().position(|known| *known == table).unwrap_or_else(|| {
            self.tables.push(table);
            self.tables.len() - 1
        }))
    }
}

impl Cursors {
    /// Adds a cursor, and returns its number.
    pub fn push(&mut self, kind: Cursor, argument: Argument, steps: Vec<isize>) -> usize {
        self.kinds.push(kind);
        self.arguments.push(argument);
        self.steps.push(steps);
        self.kinds.len() - 1
    }

    /// Adds the cursor of the port at position `index`. A split port gets a second one, for its imaginary parts.
    pub fn push_port(&mut self, index: usize, port: &Port, offset: isize, steps: Vec<isize>) -> usize {
        let cursor = self.push(Cursor::Data, Argument::Port { port: index, imaginary: false, offset }, steps.clone());
        if port.region.imaginary.is_some() {
            self.push(Cursor::Data, Argument::Port { port: index, imaginary: true, offset }, steps);
        }
        cursor
    }

    pub fn push_table(&mut self, workshop: &mut Workshop, table: Table, offset: isize, steps: Vec<isize>) -> usize {
        self.push(table.cursor(), Argument::Known { base: workshop.table(table), offset }, steps)
    }
}
